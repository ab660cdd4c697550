// What a run answers, in sentences for a caption or a terminal.
import { applicable, formatNumber, formatSetting, formatScore, highest } from '../base'
import { buildModel, deviceKindOf } from '../devices/registry'
import { FOR_THE_MODEL_ALONE, MINOR_LOOPS_GUESSED } from '../fitting/sentences/findings'
import { playedOwnInput } from '../study/own-input'
import { type Baseline, referenceId, referenceNames } from '../study/references'
import { isBetter } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { describeDrive, findBestDrive } from './best-drive'
import { describeCutOffs } from './cut-offs'
import { describeHeadline } from './headline'
import { describeRange } from './plausible-range'
import { errorAt, type RunResults, spreadsOf } from './summary'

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

/** In the units of the device's file. */
function driveFinding(results: RunResults): string[] {
  const best = findBestDrive(results)
  if (!best) return []
  const { study, metric, spread, levels } = best
  const verdict = buildModel(study.device)?.measurement?.evidence?.verdict
  const beside = Object.entries(levels).map(
    ([baseline, level]) => ` ${referenceNames[baseline as Baseline]}: ${formatNumber(level)}.`,
  )
  return [
    `${verdict ? `${FOR_THE_MODEL_ALONE} ` : ''}Best drive: ${describeDrive(study)}. ${metric.label}: ${formatScore(spread)}.${beside.join('')}${results.pick ? ' The drive was picked on the validation section, and scored on the test section.' : ''}`,
  ]
}

/** The baselines that compute nothing, so that losing to one means that the device is of no use for the task. */
const TRIVIAL = {
  persistence: 'persistence',
  linear: 'a linear device',
  history: 'a line through past inputs',
}
/** Closer scores than this share count as a tie, and so do those within a standard error. */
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
        own && levels[point]
          ? [{ own: own.median, level: levels[point].median, error: errorAt(results, point, metric.id) ?? 0 }]
          : [],
      )
      const isLost = ({ own, level, error }: (typeof pairs)[number]) =>
        isBetter(metric, level, own) &&
        Math.abs(own - level) > Math.max(error, TIE * Math.max(Math.abs(level), +metric.isMoreBetter))
      if (pairs.length === 0 || !pairs.every(isLost)) return []
      const best = highest(pairs, ({ own }) => (metric.isMoreBetter ? own : -own))
      return [
        `${metric.label} is ${formatNumber(best.own, 3)}${pairs.length > 1 ? ' at best' : ''}, against ${formatNumber(best.level, 3)}`,
      ]
    })
    return losses.length > 0
      ? [
          `The device does worse than ${baseline === 'linear' && playedOwnInput(results.study) ? 'the input alone' : name}: ${losses.slice(0, MOST_LOSSES).join('; ')}.`,
        ]
      : []
  })
}

export function describeFindings(results: RunResults): string[] {
  const [{ study }, ofDrive, { lead, detail }] = [results, driveFinding(results), describeRange(results)]
  return applicable([
    ...lead,
    ...describeHeadline(results),
    deviceKindOf(study.device).recording?.describeAlignment(study),
    ...(ofDrive.length > 0 && study.search.pick !== 'mask' ? [] : searchFinding(results)),
    ...ofDrive,
    ...detail,
    buildModel(study.device)?.measurement?.evidence?.isMajorLoopOnly && MINOR_LOOPS_GUESSED,
    ...lossFindings(results),
    ...describeCutOffs(results),
  ])
}

/** The findings of several runs or panels. What they all find is said once, and the rest under each one's name. */
export function joinFindings(parts: { name: string; findings: string[] }[]): string[] {
  const common = parts[0].findings.filter((finding) =>
    parts.every(({ findings }) => findings.includes(finding)),
  )
  return [
    ...common,
    ...parts.flatMap(({ name, findings }) =>
      findings.filter((finding) => !common.includes(finding)).map((finding) => `${name} ${finding}`),
    ),
  ]
}
