// Two branches from a drive that jumps, where no sweep shows a threshold. The thresholds say which branch each reading
// is on, and the branches which thresholds fit best, so the two are fitted in turn.
import { counting, extentOf, highest, type Range, width } from '../../../base'
import { tabulateCurve } from '../../../devices/curve'
import type { Branch, Thresholds } from '../../../devices/device-model'
import { nextBranch } from '../../../devices/switching'
import { addSample, noSamples, type Readings, type Samples } from '../../../measurements/samples'
import { extendCurve } from '../curve/fit-curve'
import { fitSmoothCurve } from '../curve/smooth-curve'
import { fitLine, lineAt } from './lines'
import type { LoopModel } from './loop-model'

/** Enough to place a threshold to a ten-thousandth of the range. */
const MOST_ROWS = 10_000
/** The first search tries both thresholds at the edges of so many bins of the drive. */
const BINS = 12
/** A threshold is then moved by up to ten strides, of these shares of the range in turn. */
const STRIDES = [1e-2, 1e-3, 1e-4]
const ROUNDS = 2

/** Readings before the drive first passes a threshold are left out, since their branch is unknown. */
function forEachReading(
  records: Readings[],
  { thresholdLow, thresholdHigh }: Thresholds,
  visit: (branch: Branch, v: number, response: number) => void,
): void {
  let left = MOST_ROWS
  for (const { drive, response } of records)
    for (let k = 0, branch: Branch | undefined; k < drive.length && left > 0; k++, left--) {
      if (!branch && drive[k] >= thresholdLow && drive[k] <= thresholdHigh) continue
      branch = nextBranch(branch ?? 1, drive[k], thresholdLow, thresholdHigh)
      if (!Number.isNaN(response[k])) visit(branch, drive[k], response[k])
    }
}

function sortByBranch(records: Readings[], thresholds: Thresholds): Samples[] {
  const branches = [noSamples(), noSamples()]
  forEachReading(records, thresholds, (branch, v, response) => addSample(branches[branch - 1], v, response))
  // A branch that is never seen has the other as its only guess.
  return branches.map((own, b) => (own.drive.length > 0 ? own : branches[1 - b]))
}

function meanSquaredMiss(
  records: Readings[],
  thresholds: Thresholds,
  respond: ((v: number) => number)[],
): number {
  let [squares, count] = [0, 0]
  forEachReading(records, thresholds, (branch, v, response) => {
    squares += (response - respond[branch - 1](v)) ** 2
    count++
  })
  return count > 0 ? squares / count : Infinity
}

/** The pair with which a line in each bin of each branch leaves least. */
function searchCoarsely(records: Readings[], range: Range, given: Partial<Thresholds>): Thresholds {
  const edges = counting(1, BINS - 1).map((i) => range[0] + (width(range) * i) / BINS)
  const pairs = (given.thresholdLow === undefined ? edges : [given.thresholdLow]).flatMap((low) =>
    (given.thresholdHigh === undefined ? edges : [given.thresholdHigh]).map((high) => ({
      thresholdLow: given.thresholdLow ?? Math.min(low, high),
      thresholdHigh: given.thresholdHigh ?? Math.max(low, high),
    })),
  )
  const binOf = (v: number) =>
    Math.max(0, Math.min(BINS - 1, Math.floor((BINS * (v - range[0])) / width(range))))
  return highest([...new Map(pairs.map((pair) => [JSON.stringify(pair), pair])).values()], (pair) => {
    const bins = counting(1, 2 * BINS).map(noSamples)
    forEachReading(records, pair, (branch, v, y) => addSample(bins[2 * binOf(v) + branch - 1], v, y))
    const lines = bins.map(fitLine)
    return -meanSquaredMiss(
      records,
      pair,
      [0, 1].map((b) => (v) => lineAt(lines[2 * binOf(v) + b], v)),
    )
  })
}

/** Moves each threshold that is not `given`, if that helps, to the middle of the drives at which the branches fit best. */
export function placeThresholds(
  records: Readings[],
  model: LoopModel,
  given: Partial<Thresholds>,
  strides = STRIDES,
) {
  const respond = [model.branch1, model.branch2].map(tabulateCurve)
  const span = width(extentOf(model.branch1.drive))
  let best = model
  for (const stride of strides)
    for (const key of (['thresholdLow', 'thresholdHigh'] as const).filter(
      (key) => given[key] === undefined,
    )) {
      const tried = counting(-10, 10)
        .map((i) => ({ ...best, [key]: best[key] + i * stride * span }))
        .filter(({ thresholdLow, thresholdHigh }) => thresholdLow <= thresholdHigh)
      const misses = tried.map((own) => meanSquaredMiss(records, own, respond))
      const equals = tried.filter((_, i) => misses[i] === Math.min(...misses))
      if (!equals.some((own) => own[key] === best[key])) best = equals[equals.length >> 1]
    }
  return best
}

export function fitToSteps(records: Readings[], range: Range, given: Partial<Thresholds>) {
  function withBranches(thresholds: Thresholds): LoopModel {
    const [branch1, branch2] = sortByBranch(records, thresholds).map((own) =>
      extendCurve(fitSmoothCurve(own), range),
    )
    return { ...thresholds, branch1, branch2 }
  }
  let model = withBranches(searchCoarsely(records, range, given))
  for (let round = 0; round < ROUNDS; round++) model = withBranches(placeThresholds(records, model, given))
  return { model, lines: sortByBranch(records, model).map(fitLine) }
}
