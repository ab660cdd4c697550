// "What this device can compute": one answer for each task, from the runs of a measured device.
import { extentOf, formatList, formatNumber, formatScore, type Range, rangeInWords } from '../base'
import { dataFilesOf } from '../data/file-settings'
import { buildModel } from '../devices/registry'
import { SeriesCache } from '../engine/series-cache'
import { MINOR_LOOPS_GUESSED } from '../fitting/sentences/findings'
import { type ReadyTask, readyTasks } from '../study/ready-tasks'
import { referenceId } from '../study/references'
import type { Study, StudyDraft } from '../study/schema'
import { indexOfMetric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { type BestDrive, describeDrive, describeDriveRange, findBestDrive } from './best-drive'
import { findStuckDrive } from './checks/drive-checks'
import { withCutOffLabels } from './cut-offs'
import { findHeadlineRange, hasRivals, isTooWide, NO_RANGE, warnOfWideRange } from './plausible-range'
import { type RunResults, spreadsOf } from './summary'

/** One task's row. Its texts are ready to show. */
export interface TaskAnswer {
  runId: string
  task: string
  /** What the score is, and where it is cut off. */
  metric: string
  isComplete: boolean
  /** Why it is not of the model that the page shows, if it is not. */
  remark?: string
  /** The rest is missing until a first mask has finished. */
  score?: string
  /** The same in two parts. */
  median?: string
  overMasks?: string
  /** Its uncertainty, once the run has finished. */
  plausible?: string
  isTooWide?: boolean
  linear?: string
  noHysteresis?: string
  hysteresisAdds?: string
  drive?: { settings: string; range: string; draft: StudyDraft }
  warnings: string[]
}

export interface DevicePage {
  name: string
  verdict?: string
  /** That some scores have no range, or one too wide to be of use, and what to do about it. */
  unsettled?: string
  /** That some scores are of earlier measurements. */
  outdated?: string
  /** The model, and its held-out error. */
  statements: string[]
  /** Reasons not to trust it. */
  doubts: string[]
  /** That minor loops are a guess, if they are. */
  guess?: string
  /** A resolved study of the device, from which its fit is drawn. */
  draft: StudyDraft
  /** Straight lines keep no measurements to be drawn over. */
  hasFit: boolean
  driveRange?: Range
  /** The titles of the table of answers. */
  columns: string[]
  answers: TaskAnswer[]
  warnings: string[]
  method: string
}

/** Closer than the spread over masks, or than this, is no difference. */
const LEAST_DIFFERENCE = 0.005

/** How far the score's whole range lies from a level. */
function describeGain({ metric, spread }: BestDrive, range: Range, level: number): string {
  const [least, most] = extentOf(range.map((score) => (metric.isMoreBetter ? score - level : level - score)))
  const slight = Math.max(spread.mad, LEAST_DIFFERENCE * (metric.isMoreBetter ? 1 : level))
  if (least >= -slight && most <= slight) return 'nothing'
  const [from, to] = [least, most].map((gain) => `${gain > 0 ? '+' : ''}${formatNumber(gain, 2)}`)
  if (least <= slight && most >= -slight) return 'not shown'
  if (metric.isMoreBetter) return from === to ? from : `${from} to ${to}`
  const sizes = extentOf([least, most].map(Math.abs)).map((size) => formatNumber(size, 2))
  return `${[...new Set(sizes)].join(' to ')} ${least > 0 ? 'less' : 'more'} error`
}

export function answerTask(
  runId: string,
  results: RunResults,
  series: SeriesCache,
): Omit<TaskAnswer, 'warnings'> {
  const { study, isComplete } = results
  const best = findBestDrive(results)
  const { id } = best?.metric ?? scoringOf(study.task).headline
  const metric = withCutOffLabels(results)[indexOfMetric(results.metrics, study.search.metric ?? id)].label
  const known = { runId, task: readyTasks[study.task.kind as ReadyTask].label, metric, isComplete }
  if (!best) return known
  const { linear, 'no-hysteresis': closed } = best.levels
  const plausible = isComplete ? findHeadlineRange(results)?.range : undefined
  const text = (level?: number) =>
    level === undefined
      ? undefined
      : formatNumber(Math.abs(level) < 1e-3 && best.metric.isMoreBetter ? 0 : level, 3)
  // The mean curve may prefer another drive, and leaving that out would flatter hysteresis.
  const elsewhere = spreadsOf(results, referenceId('no-hysteresis', id)).flatMap(
    (spread) => spread?.median ?? [],
  )
  const ownBest = extentOf(elsewhere)[best.metric.isMoreBetter ? 1 : 0]
  return {
    ...known,
    score: formatScore(best.spread),
    median: text(best.spread.median),
    overMasks: best.spread.n > 1 ? `± ${formatNumber(best.spread.mad, 2)} over masks` : undefined,
    plausible: plausible && rangeInWords(plausible),
    isTooWide: plausible && isTooWide(best.metric, plausible),
    linear: text(linear),
    noHysteresis:
      text(closed) &&
      `${text(closed)}${text(ownBest) === text(closed) ? '' : ` (${text(ownBest)} at its own best drive)`}`,
    hysteresisAdds: findStuckDrive(best.study, series)
      ? 'nothing: this drive never switches'
      : text(closed) && plausible && describeGain(best, plausible, ownBest),
    drive: {
      settings: describeDrive(best.study),
      range: describeDriveRange(best.study, series.load(best.study)),
      draft: best.study,
    },
  }
}

/** Each once, with the tasks that it is about unless that is all of them. */
function mergeWarnings(answers: TaskAnswer[], doubts: string[]): string[] {
  const all = new Set(
    answers.flatMap(({ warnings }) => warnings).filter((warning) => !doubts.includes(warning)),
  )
  return [...all].map((warning) => {
    const tasks = answers.filter(({ warnings }) => warnings.includes(warning)).map(({ task }) => task)
    return tasks.length === answers.length ? warning : `${tasks.join(', ')}: ${warning}`
  })
}

function describeUnsettled(study: Study, answers: TaskAnswer[]): string | undefined {
  if (!hasRivals(study)) return NO_RANGE
  const tasks = answers.flatMap(({ task, isTooWide }) => (isTooWide ? task : []))
  return tasks.length > 0 ? warnOfWideRange(study, `the score of ${formatList(tasks)}`) : undefined
}

/** How the scores were made. Studies that differ in a setting give its range. */
function describeScores(studies: Study[]): string {
  const spanOf = (read: (study: Study) => number, digits?: number) =>
    [...new Set(extentOf(studies.map(read)).map((value) => formatNumber(value, digits)))].join(' to ')
  const [masks, noise] = [
    spanOf(({ realisations }) => realisations),
    spanOf(({ readout }) => 100 * readout.noise, 2),
  ]
  return `Scores are ${masks === '1' ? 'those of one mask' : `medians, with their MAD, over ${masks} masks`} of ${spanOf(({ input }) => input.maskLength)} steps, ${noise === '0' ? 'with no read-out noise, which makes them an upper limit' : `with read-out noise of ${noise}% of half the response's range. The linear device has none`}.`
}

/** `study` has the device's present model. */
export function buildDevicePage(
  name: string,
  study: Study,
  rows: { study: Study; answer: TaskAnswer }[],
): DevicePage {
  const { evidence, driveRange } = buildModel(study.device)?.measurement ?? {}
  const { isMajorLoopOnly = true, verdict, statements = [], doubts = [] } = evidence ?? {}
  const answers = rows.map(({ answer }) => answer)
  const outdated = answers.filter(({ remark }) => remark === 'outdated')
  return {
    name,
    verdict,
    statements,
    doubts,
    unsettled: describeUnsettled(
      study,
      answers.filter(({ remark }) => !remark),
    ),
    outdated:
      outdated.length > 0
        ? `The scores of ${formatList(outdated.map(({ task }) => task))} are outdated: the device's measurements have changed since.`
        : undefined,
    guess: isMajorLoopOnly ? MINOR_LOOPS_GUESSED : undefined,
    draft: { ...study, sweep: [], figure: {} },
    hasFit: dataFilesOf({ device: study.device }).length > 0,
    driveRange,
    columns: ['Task', 'Score', 'Linear device', 'No hysteresis', 'Hysteresis adds', 'Best drive'],
    answers,
    warnings: mergeWarnings(answers, doubts),
    method:
      rows.length === 0
        ? ''
        : `Each drive is picked on a validation section, and scored on a test section that the pick did not see. ${describeScores(rows.map((row) => row.study))} The plausible range is a score's uncertainty, for these masks. It spans the models that the measurements allow, and the truth can lie outside it. "No hysteresis" is the same device's mean curve. What hysteresis adds is the whole range less that curve's score at its own best drive, and is "not shown" where the range comes within the spread over masks of that score.`,
  }
}
