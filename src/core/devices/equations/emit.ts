// A graph → a WebAssembly function that turns drives into responses in place. None of the user's text gets into it.
import {
  breakIf,
  call,
  type Code,
  encodeModule,
  get,
  integer,
  pair,
  repeatWhile,
  scalar,
  set,
  types,
  when,
} from '../../base/kernels/binary-format'
import { stages, type Value } from './graph'
import type { Translation } from './translate'

/** The function's arguments, which are those of any device's kernel, and its one whole-number variable. */
const [NUMBERS, MEMORY, VALUES, DURATIONS, COUNT, STEP] = [0, 1, 2, 3, 4, 5]
/** The import that is told of a value out of bounds. The graph's calls follow it. */
const FAIL = 0
const MANTISSA_BITS = 52

/** Squares of larger values, and their sums, would overflow in the readout. */
export const LARGEST_VALUE = 1e100

/**
 * Memory holds the state variables, then the number of steps taken. All arithmetic is on pairs of steps: only the
 * updates must go one step after the other, and so are computed twice for a pair.
 */
export function emitModule({ graph, updates, response }: Translation): Uint8Array<ArrayBuffer> {
  const largest = graph.toValue(LARGEST_VALUE)
  const [olds, news] = (['oldState', 'newState'] as const).map((source) =>
    updates.map((_, i) => graph.source(source, i)),
  )
  const localOf = ({ id }: Value) => STEP + 1 + id
  const read = (value: Value) => get(localOf(value))
  const addressIn = (array: number) => integer.add(get(array), integer.mul(get(STEP), integer.of(8)))

  function compute({ operation, operands, index }: Value, load: (address: Code) => Code): Code | undefined {
    const given = operands.map(read)
    const callAt = (lane: number) =>
      call(
        FAIL + 1 + index,
        given.map((operand) => pair.lane(operand, lane)),
      )
    switch (operation) {
      case 'oldState':
      case 'newState':
        return undefined
      case 'number':
        return pair.loadTwice(get(NUMBERS), 8 * index)
      case 'drive':
        return load(addressIn(VALUES))
      case 'duration':
        return load(addressIn(DURATIONS))
      case 'call':
        return pair.withLane(pair.apply('splat', callAt(0)), 1, callAt(1))
      case 'toExponent':
        return pair.apply('shiftLeft', given, integer.of(MANTISSA_BITS))
      default:
        return pair.apply(operation, given)
    }
  }
  const computeStage = (stage: number, load: (address: Code) => Code = pair.load): Code =>
    graph.values.map((value) => {
      const code = value.stage === stage && compute(value, load)
      return code ? set(localOf(value), code) : []
    })
  const update = [
    computeStage(stages.oldState),
    updates.map((value, i) => set(localOf(news[i]), read(value))),
  ]
  /** Lanes 0 and 1 are those of the old state, and 2 and 3 those of the new. */
  const pickOld = (...lanes: [number, number]) =>
    olds.map((old, i) => set(localOf(old), pair.pick(read(old), read(news[i]), lanes)))
  const results = [...news, response]
  const isUnbounded = (values: Value[]) => {
    const bounded = values.map((value) => pair.apply('le', pair.apply('abs', read(value)), read(largest)))
    return integer.isZero(
      pair.apply(
        'allTrue',
        bounded.reduce((a, b) => pair.apply('and', a, b)),
      ),
    )
  }
  const moveOn = (steps: number) => [pickOld(3, 3), set(STEP, integer.add(get(STEP), integer.of(steps)))]
  const stepsTaken = scalar.add(scalar.load(get(MEMORY), 8 * olds.length), scalar.fromInteger(get(STEP)))

  const inPairs = repeatWhile(
    integer.isLess(get(STEP), integer.sub(get(COUNT), integer.of(1))),
    computeStage(stages.drive),
    update,
    pickOld(0, 2),
    update,
    computeStage(stages.newState),
    // Single steps then find the fault. They start from lane 0, which still has the state before the pair.
    breakIf(isUnbounded(results)),
    pair.store(addressIn(VALUES), read(response)),
    moveOn(2),
  )
  const singly = repeatWhile(
    integer.isLess(get(STEP), get(COUNT)),
    pickOld(0, 0),
    computeStage(stages.drive, pair.loadTwice),
    update,
    computeStage(stages.newState),
    results.map((value, i) =>
      when(isUnbounded([value]), call(FAIL, integer.of(i), pair.lane(read(value), 0), stepsTaken)),
    ),
    scalar.store(addressIn(VALUES), pair.lane(read(response), 0)),
    moveOn(1),
  )
  const { i32, f64, v128 } = types
  return encodeModule(
    [{ takes: [i32, f64, f64], gives: [] }, ...graph.calls.map(() => ({ takes: [f64, f64], gives: [f64] }))],
    { takes: [i32, i32, i32, i32, i32], gives: [] },
    [
      [1, i32],
      [graph.values.length, v128],
    ],
    [
      computeStage(stages.settings),
      olds.map((old, i) => set(localOf(old), pair.loadTwice(get(MEMORY), 8 * i))),
      inPairs,
      singly,
      olds.map((old, i) => scalar.store(get(MEMORY), pair.lane(read(old), 0), 8 * i)),
      scalar.store(get(MEMORY), stepsTaken, 8 * olds.length),
    ],
  )
}
