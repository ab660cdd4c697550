// What to expect of a study before it runs.
import type { Outlook } from '../api'
import { measuredRange } from '../devices/measured'
import { modelOf } from '../devices/registry'
import { formatNumber } from '../figures/numbers'
import { ScoreTable } from '../results/score-table'
import { withValue } from '../study/paths'
import type { Study } from '../study/schema'
import { axesOf, cornersOf, studyAt } from '../study/sweep'
import { Evaluator } from './evaluator'
import { driveRange, isWithinRange } from './masking'
import { groupsOf, roughMillisecondsPerMask } from './plan'
import type { SeriesCache } from './series-cache'

const PROBED_GROUPS = 4
/** A training that is thought to take longer is not tried. */
const LONGEST_PROBE_MILLISECONDS = 60
const PROBE_MILLISECONDS = 40
/** A threshold shifts by more than this many of its standard deviations less than once in a billion steps. */
const NOISE_REACH = 6

function unreachedThreshold(study: Study, [low, high]: number[]): string | undefined {
  const loop = modelOf(study.device)?.loop
  // Coupling and spread move the drive, and a Preisach device switches long before its outermost thresholds.
  if (
    !loop ||
    !('thresholdLow' in study.device) ||
    study.network.coupling !== 0 ||
    study.network.spread !== 0
  )
    return undefined
  const { thresholdLow, thresholdHigh, thresholdNoise } = loop
  const missed = [
    ...(low - NOISE_REACH * thresholdNoise >= thresholdLow ? [thresholdLow] : []),
    ...(high + NOISE_REACH * thresholdNoise <= thresholdHigh ? [thresholdHigh] : []),
  ].map((threshold) => formatNumber(threshold))
  if (missed.length === 0) return undefined
  return `stays within ${formatNumber(low, 3)} to ${formatNumber(high, 3)} and never passes the threshold at ${missed.join(' or ')}`
}

export function rangeWarning(study: Study, cache: SeriesCache): string | undefined {
  const { device } = study
  if (device.kind !== 'measured' || device.beyondRange === 'skip') return undefined
  const range = measuredRange(device)
  if (cornersOf(study).every((corner) => isWithinRange(driveRange(corner, cache.seriesOf(corner)), range)))
    return undefined
  return `The drive can leave the measured range, ${formatNumber(range[0], 3)} to ${formatNumber(range[1], 3)}. There the model holds its last response, a nonlinearity that your device may not have.`
}

/** Offsets are tried at up to this many values, since the one that suits a loop lies between the corners. */
const OFFSETS_TRIED = 21

function reachWarning(study: Study, cache: SeriesCache): string | undefined {
  const swept = axesOf(study).find(({ parameter }) => parameter === 'input.offset')?.values ?? [
    study.input.offset,
  ]
  const offsets = swept.filter((_, i) => i % Math.ceil(swept.length / OFFSETS_TRIED) === 0)
  const faults = cornersOf(study).map((corner) => {
    const range = driveRange(withValue(corner, 'input.offset', 0), cache.seriesOf(corner))
    const atEach = offsets.map((offset) =>
      unreachedThreshold(
        corner,
        range.map((v) => v + offset),
      ),
    )
    return atEach.every(Boolean) ? atEach[atEach.length >> 1] : undefined
  })
  const fault = faults.find(Boolean)
  if (!fault) return undefined
  if (faults.every(Boolean))
    return `The drive ${fault}, so the device will not switch back and forth. Raise the gain, or move the offset.`
  return `At one end of the sweep the drive ${fault}.`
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
    warning: rangeWarning(study, cache) ?? reachWarning(study, cache),
  }
}
