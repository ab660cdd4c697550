// What a run answers, in sentences for a caption or a terminal.
import { quantityName } from '../figures/metrics'
import { formatNumber, formatSetting, formatUncertain } from '../figures/numbers'
import { inputCountOf } from '../study/shape'
import { studyAt } from '../study/sweep'
import { headlineOf } from '../tasks/registry'
import { companionMetric, companions, isError } from './metric-names'
import type { RunResults } from './summary'

function searchFinding({ pick, axes }: RunResults): string[] {
  if (!pick) return []
  const settings = axes.map(({ label }, a) => `${label} = ${formatSetting(pick.values[a])}`)
  const picked =
    [...settings, ...(pick.realisation === undefined ? [] : [`mask ${pick.realisation}`])].join(', ') ||
    'the only point'
  return [
    `Picked on the validation section: ${picked}. ${quantityName([pick.metric])} is ${formatNumber(pick.validation)} there, and ${formatNumber(pick.test)} on the untouched test section.`,
  ]
}

/** For a measured device, in the units of its file. */
function driveFinding({ study, axes, metrics, points, pick }: RunResults): string[] {
  const isDriveSwept = axes.some(
    ({ parameter }) => parameter === 'input.gain' || parameter === 'input.offset',
  )
  if (study.device.kind !== 'measured' || !isDriveSwept || pick) return []
  const metric = study.figure.metrics?.find((name) => metrics.includes(name)) ?? headlineOf(study.task)
  const sign = isError(metric) ? -1 : 1
  const scored = points.flatMap((spreads, point) => {
    const spread = spreads[metrics.indexOf(metric)]
    return spread ? [{ point, spread }] : []
  })
  if (scored.length === 0) return []
  const { point, spread } = scored.reduce((best, next) =>
    sign * next.spread.median > sign * best.spread.median ? next : best,
  )
  const { gain, offset } = studyAt(study, axes, point).input
  const unit = study.device.driveUnit ? ` ${study.device.driveUnit}` : ''
  const swing = Math.abs(gain) * inputCountOf(study)
  const canSwitch = offset - swing < study.device.thresholdLow && offset + swing > study.device.thresholdHigh
  const cause = canSwitch
    ? ''
    : ' This drive does not pass both thresholds, so the score comes from the curve of one branch, not from hysteresis.'
  const levels = study.baselines.flatMap((baseline) => {
    const level = points[point][metrics.indexOf(companionMetric(baseline, metric))]
    return level ? [` ${companions[baseline]}: ${formatNumber(level.median)}.`] : []
  })
  return [
    `Best drive: gain ${formatSetting(gain)}${unit} and offset ${formatSetting(offset)}${unit}${unit ? '' : ", in the file's units"}. ${quantityName([metric])}: ${formatUncertain(spread)}.${levels.join('')}${cause}`,
  ]
}

export function findingsOf(results: RunResults): string[] {
  return [...searchFinding(results), ...driveFinding(results)]
}
