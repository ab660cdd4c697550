// What a run answers, in sentences for a caption or a terminal.
import { applicable, extentOf, formatList, formatNumber, formatScore } from '../base'
import { buildModel, deviceKindOf } from '../devices/registry'
import { FOR_THE_MODEL_ALONE, MINOR_LOOPS_GUESSED } from '../fitting/sentences/findings'
import { type Baseline, referenceNames } from '../study/references'
import { describeAt, valuesAt } from '../study/sweep'
import { taskKindOf } from '../tasks/registry'
import { describeBaselines } from './baseline-findings'
import { describeDrive, findBestDrive } from './best-drive'
import { describeCutOffs } from './cut-offs'
import { describeHeadline } from './headline'
import { describeRange } from './plausible-range'
import type { RunResults } from './summary'

function searchFinding({ pick, axes }: RunResults): string[] {
  if (!pick) return []
  const settings = axes.map((axis, a) => describeAt(axis, pick.values[a]))
  const picked =
    [...settings, ...(pick.realisation === undefined ? [] : [`mask ${pick.realisation}`])].join(', ') ||
    'the only point'
  return [
    `Picked on the validation section: ${picked}. ${pick.metric.label} is ${formatNumber(pick.validation)} there, and ${formatNumber(pick.test)} on the untouched test section.`,
  ]
}

/** A best point at an end of an axis may only be the best that was tried. */
function edgeFinding(results: RunResults): string[] {
  const { axes, pick } = results
  const point = pick?.point ?? findBestDrive(results)?.point
  const edges = (point === undefined ? [] : valuesAt(axes, point)).flatMap((value, a) => {
    const [low, high] = extentOf(axes[a].values)
    return low < high && [low, high].includes(value)
      ? `the ${value === low ? 'lowest' : 'highest'} ${axes[a].label}`
      : []
  })
  return edges.length > 0
    ? [
        `The best point lies at the edge of the sweep, with ${formatList(edges)} that was tried. A better one may lie beyond.`,
      ]
    : []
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

export function describeFindings(results: RunResults): string[] {
  const [{ study }, ofDrive, { lead, detail }] = [results, driveFinding(results), describeRange(results)]
  return applicable([
    ...lead,
    ...describeHeadline(results),
    taskKindOf(study.task).describeChoices?.(study.task),
    deviceKindOf(study.device).recording?.describeAlignment(study),
    ...(ofDrive.length > 0 && study.search.pick !== 'mask' ? [] : searchFinding(results)),
    ...ofDrive,
    ...edgeFinding(results),
    ...detail,
    buildModel(study.device)?.measurement?.evidence?.isMajorLoopOnly && MINOR_LOOPS_GUESSED,
    ...describeBaselines(results),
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
