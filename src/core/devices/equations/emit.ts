// A graph → a WebAssembly function that turns drives into responses in place. None of the user's text gets into it.
import {
  breakIf,
  call,
  type Code,
  doWhile,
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
import { LARGEST_VALUE } from './bounds'
import { emitUpdates } from './emit-updates'
import {
  APPLY_WIDE,
  AT,
  COUNT,
  countersAfter,
  DIFFERENCES,
  DURATIONS,
  END,
  FAIL,
  increase,
  MEMORY,
  NUMBERS,
  type Place,
  STRIP,
  STRIP_END,
  VALUES,
  variablesOf,
} from './emit-values'
import { type Graph, stages, type Value, WIDE_FUNCTIONS, type WideFunction } from './graph'
import { CHUNK_STEPS, countPairs, listInputs, planPasses, STRIP_STEPS, type Sweep } from './passes'
import type { Translation } from './translate'

const forEach = (steps: number, ...body: Code[]): Code => [
  set(AT, get(STRIP)),
  repeatWhile(integer.isLess(get(AT), get(STRIP_END)), body, increase(AT, 8 * steps)),
]
const stepsIn = (bytes: number) => integer.shiftRight(get(bytes), integer.of(3))
const inStrips = (...body: Code[]): Code => [
  set(STRIP, integer.of(0)),
  doWhile(
    integer.isLess(get(STRIP), get(END)),
    set(STRIP_END, integer.min(get(END), integer.add(get(STRIP), integer.of(8 * STRIP_STEPS)))),
    body,
    set(STRIP, get(STRIP_END)),
  ),
]

/** What one pass hands to another has a row of the scratch: for a strip, or for the whole chunk if it is `lasting`. */
function layOutScratch(graph: Graph, handed: Value[], lasting: Value[]) {
  const ownArrays: Partial<Record<string, number>> = { drive: VALUES, duration: DURATIONS }
  const starts = new Map<Value, number>()
  let used = graph.numberCount
  for (const value of new Set([...handed, ...lasting])) {
    if (ownArrays[value.operation]) continue
    // With room in front for the state before the chunk.
    starts.set(value, used + 2)
    used += 2 + (lasting.includes(value) ? CHUNK_STEPS : STRIP_STEPS)
  }
  const placeOf: Place = (value, at) => {
    const array = ownArrays[value.operation]
    if (array) return [integer.add(get(array), at), 0]
    const within = lasting.includes(value) ? at : integer.and(at, integer.of(8 * STRIP_STEPS - 1))
    return [integer.add(get(NUMBERS), within), 8 * starts.get(value)!]
  }
  return { placeOf, isHanded: (value: Value) => starts.has(value), scratch: used - graph.numberCount }
}

/** The function needs the graph's numbers, followed by room for `scratch` values. */
export function emitModule({ graph, updates, response }: Translation) {
  const largest = graph.toValue(LARGEST_VALUE)
  const [olds, news] = (['oldState', 'newState'] as const).map((source) =>
    updates.map((_, i) => graph.source(source, i)),
  )
  const results = [...news, response]
  const { before, updating, after } = planPasses(graph)
  const updateInputs = listInputs(updating, updates).filter((value) => !olds.includes(value))

  const sweeps = [...before, ...after]
  const handed = [
    ...sweeps.flatMap(({ passes }) => passes.flatMap((pass) => listInputs(pass))),
    ...listInputs([], results),
  ]
  const lasting = [
    ...updateInputs,
    ...news,
    ...sweeps.flatMap(({ wide, passes }, s) => [
      ...wide.flatMap((value) => [value, ...value.operands]),
      ...listInputs(passes.flat(), s === sweeps.length - 1 ? results : []),
    ]),
  ]
  const { placeOf, isHanded, scratch } = layOutScratch(graph, handed, lasting)
  const { read, write, computeAll } = variablesOf(graph)
  const fetch = (values: Value[], load: typeof pair.load) =>
    values.map((value) => write(value, load(...placeOf(value, get(AT)))))
  const hand = (value: Value) => {
    const [address, offset] = placeOf(value, get(AT))
    return pair.store(address, read(value), offset)
  }
  const answerAt = integer.add(get(VALUES), get(AT))

  // After an odd count, the second lane has no step. What it computes is never used.
  const inPairs = (pass: Value[]) =>
    forEach(2, fetch(listInputs(pass), pair.load), computeAll(pass), pass.filter(isHanded).map(hand))
  const addressOf = (value: Value) => {
    const [address, offset] = placeOf(value, integer.of(0))
    return integer.add(address, integer.of(offset))
  }
  const applyWide = (value: Value) => {
    const which = integer.of(WIDE_FUNCTIONS.indexOf(value.operation as WideFunction))
    return call(APPLY_WIDE, which, addressOf(value.operands[0]), stepsIn(END), addressOf(value))
  }
  const emitSweep = ({ wide, passes }: Sweep, ending: Code = []) => [
    wide.map(applyWide),
    inStrips(passes.map(inPairs), ending),
  ]
  const pairs = countPairs(updating, updateInputs.length + 2 * news.length)
  const { toSteps } = countersAfter(olds.length)
  const stepsBefore = scalar.load(get(MEMORY), toSteps)
  const stepsAt = (bytes: number) => scalar.add(stepsBefore, scalar.fromInteger(stepsIn(bytes)))
  const isUnbounded = (values: Value[]) => {
    const bounded = values.map((value) => pair.apply('le', pair.apply('abs', read(value)), read(largest)))
    return integer.isZero(
      pair.apply(
        'allTrue',
        bounded.reduce((a, b) => pair.apply('and', a, b)),
      ),
    )
  }
  const checkAndAnswer = [
    set(AT, get(STRIP)),
    repeatWhile(
      integer.isLess(integer.add(get(AT), integer.of(8)), get(STRIP_END)),
      fetch(listInputs([], results), pair.load),
      breakIf(isUnbounded(results)),
      pair.store(answerAt, read(response)),
      increase(AT, 16),
    ),
    // Single steps take the last of an odd count, and find a fault.
    repeatWhile(
      integer.isLess(get(AT), get(STRIP_END)),
      fetch(listInputs([], results), pair.loadTwice),
      results.map((value, i) =>
        when(isUnbounded([value]), call(FAIL, integer.of(i), pair.lane(read(value), 0), stepsAt(AT))),
      ),
      scalar.store(answerAt, pair.lane(read(response), 0)),
      increase(AT, 8),
    ),
  ]

  const body = [
    computeAll(graph.values.filter(({ stage }) => stage === stages.settings)),
    repeatWhile(
      integer.isLess(integer.of(0), get(COUNT)),
      set(END, integer.mul(integer.min(get(COUNT), integer.of(CHUNK_STEPS)), integer.of(8))),
      before.map((sweep) => emitSweep(sweep)),
      emitUpdates(graph, { inputs: updateInputs, computed: updating, olds, updates, news }, pairs, placeOf),
      after.map((sweep) => emitSweep(sweep, sweep === after.at(-1) ? checkAndAnswer : [])),
      scalar.store(get(MEMORY), stepsAt(END), toSteps),
      [
        increase(VALUES, 8 * CHUNK_STEPS),
        increase(DURATIONS, 8 * CHUNK_STEPS),
        increase(COUNT, -CHUNK_STEPS),
      ],
    ),
  ]
  const { i32, f64, v128 } = types
  const binary = encodeModule(
    [
      { takes: [i32, f64, f64], gives: [] },
      { takes: [i32, i32, i32, i32], gives: [] },
      ...graph.calls.map(() => ({ takes: [f64, f64], gives: [f64] })),
    ],
    { takes: [i32, i32, i32, i32, i32], gives: [] },
    [
      [DIFFERENCES - AT, i32],
      [1 + pairs * graph.values.length, v128],
    ],
    body,
  )
  return { binary, scratch }
}
