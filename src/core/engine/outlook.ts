// What to expect of a study before it runs.
import type { Outlook } from '../api'
import { deviceKindOf } from '../devices/registry'
import { formatNumber } from '../figures/numbers'
import { ScoreTable } from '../results/score-table'
import type { Study } from '../study/schema'
import { cornersOf, studyAt } from '../study/sweep'
import type { Series } from '../tasks/series'
import { Evaluator } from './evaluator'
import { groupsOf, roughMillisecondsPerMask } from './plan'
import type { SeriesCache } from './series-cache'

const PROBED_GROUPS = 4
/** A training that is thought to take longer is not tried. */
const LONGEST_PROBE_MILLISECONDS = 60
const PROBE_MILLISECONDS = 40
/** A threshold shifts by more than this many of its standard deviations less than once in a billion steps. */
const NOISE_REACH = 6

/** The lowest and highest drive that any mask can make. */
function driveRange({ input }: Study, { inputs }: Series): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  const include = (v: number) => ([low, high] = [Math.min(low, v), Math.max(high, v)])
  const { mask, gain, offset } = input
  for (let k = 0; k < inputs[0].length; k++)
    if (mask)
      mask[0].forEach((_, m) => include(gain * inputs.reduce((sum, u, i) => sum + u[k] * mask[i][m], 0)))
    else for (const side of [-1, 1]) include(side * gain * inputs.reduce((sum, u) => sum + Math.abs(u[k]), 0))
  return [offset + low, offset + high]
}

function unreachedThreshold(study: Study, series: Series): string | undefined {
  const { thresholdLow, thresholdHigh, thresholdNoise } = deviceKindOf(study.device).loop(study.device)
  const [low, high] = driveRange(study, series)
  const missed = [
    ...(low - NOISE_REACH * thresholdNoise >= thresholdLow ? [thresholdLow] : []),
    ...(high + NOISE_REACH * thresholdNoise <= thresholdHigh ? [thresholdHigh] : []),
  ].map((threshold) => formatNumber(threshold))
  if (missed.length === 0) return undefined
  return `stays within ${formatNumber(low, 3)} to ${formatNumber(high, 3)} and never passes the threshold at ${missed.join(' or ')}`
}

function reachWarning(study: Study, cache: SeriesCache): string | undefined {
  const faults = cornersOf(study).map((corner) => unreachedThreshold(corner, cache.seriesOf(corner)))
  const fault = faults.find(Boolean)
  if (!fault) return undefined
  if (!faults.every(Boolean))
    return `At one end of the sweep the drive ${fault}, so there the device does not switch back and forth.`
  return `The drive ${fault}, so the device will not switch back and forth. Raise the gain, or move the offset.`
}

/** Times a few trainings across the sweep, and scales the planner's rough costs to match. */
function secondsOnOneCore(table: ScoreTable, cache: SeriesCache): number {
  const groups = groupsOf(table).map((points) => ({
    points,
    masks: table.realisationsAt(points[0]),
    cost: roughMillisecondsPerMask(studyAt(table.study, table.axes, points[0]), points.length),
  }))
  const cheap = groups.filter(({ cost }) => cost < LONGEST_PROBE_MILLISECONDS)
  const count = Math.min(PROBED_GROUPS, cheap.length)
  const probes = Array.from(
    { length: count },
    (_, i) => cheap[Math.floor(((i + 0.5) * cheap.length) / count)],
  )
  const evaluator = new Evaluator(table.study, cache)
  let [measured, expected] = [0, 0]
  for (const { points, cost } of probes) {
    // The first training also prepares the series, which a run does only once.
    evaluator.evaluate({ points, realisations: [0] })
    const start = performance.now()
    let masks = 0
    while (performance.now() - start < PROBE_MILLISECONDS)
      evaluator.evaluate({ points, realisations: [++masks] })
    measured += (performance.now() - start) / masks
    expected += cost
  }
  return (groups.reduce((sum, { cost, masks }) => sum + cost * masks, 0) * (measured / expected || 1)) / 1000
}

export function outlookOf(study: Study, cache: SeriesCache, workers: number): Outlook {
  const table = new ScoreTable(study)
  return {
    trainings: table.total,
    seconds: secondsOnOneCore(table, cache) / workers,
    warning: reachWarning(study, cache),
  }
}
