// All that is to be known of a drive before it is written.
import { applicable, formatCount, formatNumber, InputError, lengthOf, refuse, unlessRefused } from '../base'
import { secondsIn } from '../data/unit-conversion'
import { buildModel, deviceKindOf, driveUnitOf } from '../devices/registry'
import type { ScoreTable } from '../engine/score-table'
import type { SeriesCache } from '../engine/series-cache'
import { MINOR_LOOPS_GUESSED } from '../fitting/sentences/findings'
import { readMeasurements } from '../measurements/read-measurements'
import { findRowDuration } from '../measurements/traces'
import { describeDrive, findExportedRange, findPickedDrive } from '../results/best-drive'
import type { Warning } from '../results/checks/check'
import { findWarnings } from '../results/checks/checks'
import { driveCsv } from '../results/mask-tables'
import { isTooWide, warnOfWideRange } from '../results/plausible-range'
import { gatherResults } from '../results/summary'
import { exportedDrive } from '../study/masking'
import { searchesForDrive } from '../study/ready-studies'
import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import { taskKindOf } from '../tasks/registry'
import { driveStudyOf, headlineOf, withFixedMask } from './drive-study'
import { dependsOnTime, timeUnitOf } from './pace'
import { describePlayback, formatSeconds, type Playback, requirePlayable } from './playback'
import { predictScores } from './prediction'
import type { ProjectDrive } from './records'
import { describePrediction, type Prediction } from './scores'
import { waveformPieces, waveformPoints } from './waveform-file'

export interface DriveRequest {
  /** Resolved. */
  study: Study
  realisation: number
  playback: Playback
}

export interface DrivePlan {
  /** The study of exactly this drive. */
  study: Study
  summary: ProjectDrive['summary']
  isShortened: boolean
  facts: string[]
  /** The predicted score, in words. */
  forecast?: string
  warnings: Warning[]
}

/** A step may be this much shorter than a measured reading before the pace counts as untested. */
const FASTER = 2

/** The seconds from one measured reading to the next. */
function findMeasuredPace({ device }: Study, { data }: SeriesCache): number | undefined {
  const seconds = secondsIn(timeUnitOf(device))
  if (!seconds || !data.device || !deviceKindOf(device).readsLoop) return undefined
  const duration = findRowDuration(readMeasurements(device as object, data.device).traces)
  return duration && duration * seconds
}

function doubtOfPace(study: Study, { hold, rate }: Playback, series: SeriesCache): string | undefined {
  const { stepDuration } = study.input
  const [seconds, pace] = [secondsIn(timeUnitOf(study.device)), rate && findMeasuredPace(study, series)]
  if (rate && pace && hold / rate < pace / FASTER)
    return `A step lasts ${formatSeconds(hold / rate)}, and the measurements took ${formatSeconds(pace)} for each reading. Nothing has tested the device this fast. Lower the rate, or measure the probe at this one.`
  if (!dependsOnTime(buildModel(study.device)) || (rate && seconds)) return undefined
  if (!stepDuration)
    return 'The device has a lag, and the prediction holds for steps that are long enough to settle.'
  return seconds
    ? `The device depends on time, and the prediction holds for steps of ${formatSeconds(stepDuration * seconds)}. Play it at ${formatNumber(hold / stepDuration / seconds)} points a second, or give your rate.`
    : `The device depends on time, and the prediction holds for steps of ${formatNumber(stepDuration)} in the model's unit of time. Play it at that pace, or set input.stepDuration.`
}

function findDoubts(
  study: Study,
  playback: Playback,
  series: SeriesCache,
  prediction?: Prediction,
): Warning[] {
  // With its own mask, the checks know how far this very drive goes.
  const found = findWarnings({ study: withFixedMask(study, 0), series })
  const measurement = buildModel(study.device)?.measurement
  // Any other device only stands in for the hardware, so warnings about it say nothing of this drive.
  if (!measurement) return found.filter(({ code }) => ['few-samples', 'doubtful-file'].includes(code))
  const pace = doubtOfPace(study, playback, series)
  return applicable([
    ...found,
    measurement.evidence?.isMajorLoopOnly && { code: 'major-loop-only', message: MINOR_LOOPS_GUESSED },
    prediction?.range &&
      isTooWide(headlineOf(study), prediction.range) && {
        code: 'wide-range',
        message: warnOfWideRange(study, 'this score'),
      },
    pace && { code: 'untested-pace', message: pace },
  ])
}

/** `option` is how the user asked for the best drive. */
export function requireSearch(study: Study, option: string): void {
  if (!searchesForDrive(study))
    throw new InputError(
      `${option} needs a study that searches for its drive, and this one has only one. Leave it out.`,
    )
}

export function requirePickedDrive(scores: ScoreTable) {
  return (
    findPickedDrive(gatherResults(scores)) ??
    refuse('', 'No point of the sweep stays within the measured range. Sweep smaller gains.')
  )
}

/** For a drive that was planned without the study's search. `option` would run that. */
export const warnOfSearch = (study: Study, option: string): Warning[] =>
  searchesForDrive(study)
    ? [
        {
          code: 'not-best-drive',
          message: `This is not the best drive, which the study's search has yet to find. For that, add ${option}.`,
        },
      ]
    : []

/** Whether a recording of the drive can be scored: one device, which the task does not steer as it goes. */
export const canBeRecorded = ({ network, task }: Study) =>
  network.nodes === 1 && network.coupling === 0 && !taskKindOf(task).needsFeedback

export function planDrive(
  { study: given, realisation, playback }: DriveRequest,
  series: SeriesCache,
): DrivePlan {
  if (given.network.nodes > 1 && playback.format !== 'table')
    throw new InputError(
      'A network has a drive for each node, which only a table with names can hold. Choose that format.',
    )
  const study = driveStudyOf(given, realisation, playback, series.data)
  const { split, input, device } = study
  const steps = lengthOf(split) * stepsOf(study)
  requirePlayable(steps * study.network.nodes, playback)
  const [range, unit] = [findExportedRange(study, series.load(study), realisation), driveUnitOf(device)]
  const prediction =
    buildModel(device)?.measurement && canBeRecorded(study)
      ? // Equations can overflow, and the drive can be played all the same.
        unlessRefused(() => predictScores(study, series))?.find(
          ({ metric, predicted }) => metric === headlineOf(study).id && Number.isFinite(predicted),
        )
      : undefined
  const isShortened = lengthOf(split) < lengthOf(given.split)
  return {
    study,
    summary: { gain: input.gain, offset: input.offset, range, unit, steps, prediction },
    isShortened,
    facts: applicable([
      ...describePlayback(range, steps, playback, unit),
      `Its study has ${describeDrive(study)}.`,
      isShortened &&
        `To fit, the sections are shortened to ${formatCount(split.train)} samples for training and ${formatCount(split.test)} for the test.`,
    ]),
    forecast:
      prediction &&
      `Predicted for this mask and these sections: ${prediction.label} ${describePrediction(prediction)}.`,
    warnings: findDoubts(study, playback, series, prediction),
  }
}

/** What `--json` and the library give of a plan. */
export function outlineOf({ study, summary: { prediction, ...summary }, facts, forecast }: DrivePlan) {
  const [low, high] = prediction?.range ?? []
  return {
    ...summary,
    prediction: prediction && { metric: prediction.metric, predicted: prediction.predicted, low, high },
    findings: applicable([...facts, forecast]),
    study,
  }
}

/** The text of the file. `study` is the plan's. */
export function drivePieces({ study, realisation, playback }: DriveRequest, series: SeriesCache) {
  return playback.format === 'table'
    ? driveCsv(study, series.load(study), realisation, playback.hold)
    : waveformPieces(exportedDrive(study, series.load(study)), playback)
}

/** The same as numbers, one for each point. */
export function drivePoints({ study, playback }: DriveRequest, series: SeriesCache): Iterable<number> {
  if (study.network.nodes > 1)
    throw new InputError(
      'A network has a drive for each node. Write those to a file, with "hyslab drive --out".',
    )
  return waveformPoints(exportedDrive(study, series.load(study)), playback)
}
