// What a run answers, in sentences for a caption or a terminal.
import { formatNumber, formatSetting, formatUncertain, highest } from '../base'
import { buildModel, deviceKindOf, driveUnitOf } from '../devices/registry'
import { type Baseline, referenceId, referenceNames } from '../study/references'
import { studyAt } from '../study/sweep'
import { indexOfMetric, isBetter } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { describeCutOffs } from './cut-offs'
import { type RunResults, spreadsOf } from './summary'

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
export function findBestDrive(results: RunResults) {
  const { study, axes, metrics, pick } = results
  const isDriveSwept = axes.some(
    ({ parameter }) => parameter === 'input.gain' || parameter === 'input.offset',
  )
  if (!isDriveSwept || pick || !buildModel(study.device)?.measurement) return undefined
  const drawn = study.figure.metrics?.map((id) => metrics[indexOfMetric(metrics, id)]).find(Boolean)
  const metric = drawn ?? scoringOf(study.task).headline
  const scored = spreadsOf(results, metric.id).flatMap((spread, point) => (spread ? [{ point, spread }] : []))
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
    const level = results.spreadAt(point, indexOfMetric(results.metrics, referenceId(baseline, metric.id)))
    return level ? [` ${referenceNames[baseline]}: ${formatNumber(level.median)}.`] : []
  })
  return [
    `Best drive: gain ${gain} and offset ${offset}${unit ? '' : ", in the file's units"}. ${metric.label}: ${formatUncertain(spread)}.${levels.join('')}`,
  ]
}

/** The baselines that compute nothing, so that losing to one means that the device is of no use for the task. */
const TRIVIAL = { persistence: 'persistence', linear: 'a linear device' }
/** Closer scores than this share count as a tie. */
const TIE = 0.01
const MOST_LOSSES = 3

/** The errors on which the device loses to a trivial baseline at every point, with its best point's scores. */
function lossFindings(results: RunResults): string[] {
  const { headline, metrics } = scoringOf(results.study.task)
  const judged = headline.isMoreBetter ? [headline] : metrics
  return Object.entries(TRIVIAL).flatMap(([baseline, name]) => {
    if (!results.study.baselines.includes(baseline as Baseline)) return []
    const losses = judged.flatMap((metric) => {
      const levels = spreadsOf(results, referenceId(baseline as Baseline, metric.id))
      const pairs = spreadsOf(results, metric.id).flatMap((own, point) =>
        own && levels[point] ? [{ own: own.median, level: levels[point].median }] : [],
      )
      const isLost = ({ own, level }: (typeof pairs)[number]) =>
        isBetter(metric, level, own) &&
        Math.abs(own - level) > TIE * Math.max(Math.abs(level), +metric.isMoreBetter)
      if (pairs.length === 0 || !pairs.every(isLost)) return []
      const best = highest(pairs, ({ own }) => (metric.isMoreBetter ? own : -own))
      return [
        `${metric.label} is ${formatNumber(best.own, 3)}${pairs.length > 1 ? ' at best' : ''}, against ${formatNumber(best.level, 3)}`,
      ]
    })
    return losses.length > 0
      ? [`The device does worse than ${name}: ${losses.slice(0, MOST_LOSSES).join('; ')}.`]
      : []
  })
}

export function describeFindings(results: RunResults): string[] {
  const { study } = results
  return [
    ...[deviceKindOf(study.device).recording?.describeAlignment(study) ?? []].flat(),
    ...searchFinding(results),
    ...driveFinding(results),
    ...lossFindings(results),
    ...describeCutOffs(results),
  ]
}
