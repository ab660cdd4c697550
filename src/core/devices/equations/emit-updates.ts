// The updates of a chunk. Each step waits for the one before, so the chunk is cut into stretches that run side by side.
// All start from a guess, the state before the chunk. Then each starts again from where the one before it ended, until
// all repeat the bits that they had. A device that forgets soon takes little more than one stretch, and one that never
// forgets takes as many steps as the chunk has. Either way the states are those of one step after another.
import { counting } from '../../base'
import {
  type Code,
  doWhile,
  get,
  integer,
  pair,
  repeatWhile,
  scalar,
  set,
  when,
} from '../../base/kernels/binary-format'
import {
  AT,
  countersAfter,
  DIFFERENCES,
  END,
  increase,
  MEMORY,
  type Place,
  STRETCH,
  TAKEN,
  variablesOf,
} from './emit-values'
import type { Graph, Value } from './graph'

export interface Updating {
  /** What is read for each step, and what is computed from it and the old states. */
  inputs: Value[]
  computed: Value[]
  /** For each state variable. */
  olds: Value[]
  updates: Value[]
  news: Value[]
}

/** A chunk with fewer steps for each lane is not cut. */
const SHORTEST_STRETCH = 32
/** Where the lanes have not paid, so many steps go one after another before they are tried again. */
const RESTING_STEPS = 200_000

/** Writes the new states, with those before the chunk just in front of them, and leaves the last in the memory. */
export function emitUpdates(
  graph: Graph,
  { inputs, computed, olds, updates, news }: Updating,
  pairs: number,
  placeOf: Place,
): Code {
  const lanes = 2 * pairs
  const inLane = (lane: number, at: Code) => integer.add(at, integer.mul(get(STRETCH), integer.of(lane)))
  const before = integer.of(-8)
  const storeAt = (value: Value, at: Code, stored: Code) => {
    const [address, offset] = placeOf(value, at)
    return scalar.store(address, stored, offset)
  }
  const loadLanes = (value: Value, copy: number, at: Code) =>
    pair.loadSecond(
      pair.loadTwice(...placeOf(value, inLane(2 * copy, at))),
      ...placeOf(value, inLane(2 * copy + 1, at)),
    )

  function takeStep(
    copy: number,
    load: (value: Value) => Code,
    keep: (value: Value, state: Code) => Code,
  ): Code {
    const { read, write, computeAll } = variablesOf(graph, copy)
    return [
      inputs.map((value) => write(value, load(value))),
      computeAll(computed),
      news.map((value, i) => write(value, read(updates[i]))),
      news.map((value, i) => [write(olds[i], read(value)), keep(value, read(value))]),
    ]
  }
  const startFrom = (copy: number, load: (value: Value) => Code) =>
    news.map((value, i) => variablesOf(graph, copy).write(olds[i], load(value)))

  const copies = counting(0, pairs - 1)
  const stepInLanes = (copy: number) =>
    takeStep(
      copy,
      (value) => loadLanes(value, copy, get(AT)),
      (value, state) => [
        set(
          DIFFERENCES,
          pair.apply('or', get(DIFFERENCES), pair.apply('xor', state, loadLanes(value, copy, get(AT)))),
        ),
        [0, 1].map((lane) => storeAt(value, inLane(2 * copy + lane, get(AT)), pair.lane(state, lane))),
      ],
    )
  const isUnsettled = integer.or(integer.isZero(get(TAKEN)), pair.apply('anyTrue', get(DIFFERENCES)))
  const noDifferences = set(DIFFERENCES, pair.apply('xor', get(DIFFERENCES), get(DIFFERENCES)))
  const goThroughStretches = [
    copies.map((copy) => startFrom(copy, (value) => loadLanes(value, copy, before))),
    set(AT, integer.of(0)),
    doWhile(
      integer.and(integer.isLess(get(AT), get(STRETCH)), isUnsettled),
      noDifferences,
      copies.map(stepInLanes),
      increase(AT, 8),
    ),
  ]
  const { toSteps, toNextTry } = countersAfter(olds.length)
  const steps = scalar.load(get(MEMORY), toSteps)
  const isDue = scalar.isAtMost(scalar.load(get(MEMORY), toNextTry), steps)
  // A step in all lanes takes about one and a half times as long as a single one.
  const hasNotPaid = integer.isLess(
    integer.mul(get(END), integer.of(2)),
    integer.mul(get(TAKEN), integer.of(3)),
  )
  const guess = (lane: number) =>
    news.map((value, i) => storeAt(value, inLane(lane, before), scalar.load(get(MEMORY), 8 * i)))

  return [
    set(STRETCH, integer.of(0)),
    guess(0),
    when(
      integer.and(integer.isLess(integer.of(8 * lanes * SHORTEST_STRETCH), get(END)), isDue),
      set(STRETCH, integer.mul(integer.divide(get(END), integer.of(8 * lanes)), integer.of(8))),
      counting(1, lanes - 1).map(guess),
      set(TAKEN, integer.of(0)),
      doWhile([isUnsettled, set(TAKEN, integer.add(get(TAKEN), get(AT)))], goThroughStretches),
      when(hasNotPaid, scalar.store(get(MEMORY), scalar.add(steps, scalar.of(RESTING_STEPS)), toNextTry)),
    ),
    // What is left over goes one step after another.
    startFrom(0, (value) => pair.loadTwice(...placeOf(value, inLane(lanes, before)))),
    set(AT, inLane(lanes, integer.of(0))),
    repeatWhile(
      integer.isLess(get(AT), get(END)),
      takeStep(
        0,
        (value) => pair.loadTwice(...placeOf(value, get(AT))),
        (value, state) => storeAt(value, get(AT), pair.lane(state, 0)),
      ),
      increase(AT, 8),
    ),
    olds.map((old, i) => scalar.store(get(MEMORY), pair.lane(variablesOf(graph).read(old), 0), 8 * i)),
  ]
}
