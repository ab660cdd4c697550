// What a run answers, in sentences for a caption or a terminal.
import { formatNumber, formatSetting, formatUncertain } from '../base'
import { buildModel, driveUnitOf } from '../devices/registry'
import { referenceId, referenceNames } from '../study/references'
import { studyAt } from '../study/sweep'
import { indexOfMetric, isBetter } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import type { RunResults } from './summary'

function searchFinding({ pick, axes }: RunResults): string[] {
  if (!pick) return []
  const settings = axes.map(({ label }, a) => `${label} = ${formatSetting(pick.values[a])}`)
  const picked =
    [...settings, ...(pick.realisation === undefined ? [] : [`mask ${pick.realisation}`])].join(', ') ||
    'the only point'
  return [
    `Picked on the validation section: ${picked}. ${pick.metric.label} is ${formatNumber(pick.validation)} there, and ${formatNumber(pick.test)} on the untouched test section.`,
  ]
}

/** The best point of a sweep over a measured device's drive. A search makes its own pick, and has none. */
export function findBestDrive({ study, axes, metrics, points, pick }: RunResults) {
  const isDriveSwept = axes.some(
    ({ parameter }) => parameter === 'input.gain' || parameter === 'input.offset',
  )
  if (!isDriveSwept || pick || !buildModel(study.device)?.measurement) return undefined
  const drawn = study.figure.metrics?.map((id) => metrics[indexOfMetric(metrics, id)]).find(Boolean)
  const metric = drawn ?? scoringOf(study.task).headline
  const place = indexOfMetric(metrics, metric.id)
  const scored = points.flatMap(({ [place]: spread }, point) => (spread ? [{ point, spread }] : []))
  if (scored.length === 0) return undefined
  const best = scored.reduce((at, next) =>
    isBetter(metric, next.spread.median, at.spread.median) ? next : at,
  )
  return { ...best, metric, study: studyAt(study, axes, best.point) }
}

/** In the units of the device's file. */
function driveFinding(results: RunResults): string[] {
  const best = findBestDrive(results)
  if (!best) return []
  const { study, metric, point, spread } = best
  const unit = driveUnitOf(study.device)
  const [gain, offset] = [study.input.gain, study.input.offset].map(
    (v) => `${formatSetting(v)}${unit ? ` ${unit}` : ''}`,
  )
  const levels = study.baselines.flatMap((baseline) => {
    const level = results.points[point][indexOfMetric(results.metrics, referenceId(baseline, metric.id))]
    return level ? [` ${referenceNames[baseline]}: ${formatNumber(level.median)}.`] : []
  })
  return [
    `Best drive: gain ${gain} and offset ${offset}${unit ? '' : ", in the file's units"}. ${metric.label}: ${formatUncertain(spread)}.${levels.join('')}`,
  ]
}

export function describeFindings(results: RunResults): string[] {
  return [...searchFinding(results), ...driveFinding(results)]
}
