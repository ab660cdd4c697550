import { InputError, refuse, withValues } from '../core/base'
import { type DataTable, withCompanions } from '../core/data/table'
import { computeScores } from '../core/engine/evaluator'
import { SeriesCache } from '../core/engine/series-cache'
import {
  asNoTest,
  compareRecording,
  comparisonRows,
  refuseSweep,
  warningsOfComparison,
} from '../core/laboratory/comparison'
import {
  drivePoints,
  outlineOf,
  planDrive,
  requirePickedDrive,
  requireSearch,
  warnOfSearch,
} from '../core/laboratory/drive-plan'
import { driveStudyOf } from '../core/laboratory/drive-study'
import { parsePlayback } from '../core/laboratory/playback'
import { probeDrive } from '../core/laboratory/probe'
import { findDrive } from '../core/laboratory/recognise'
import { waveformPoints } from '../core/laboratory/waveform-file'
import { findWarnings } from '../core/results/checks/checks'
import { resolveStudy } from '../core/study/resolve'
import type { Sources, Warning } from './data'
import type { Measurement } from './fits'
import type { ScoreOptions } from './states'
import type { Study } from './studies'
import { numbersIn, readStudyData, tableOfColumns } from './tables'

/** How a waveform is fitted to a signal generator. */
export interface Playback {
  /** The most that its memory holds. */
  points?: number
  /** Points for each step. */
  hold?: number
  /** Points a second. */
  rate?: number
}

export interface DriveOptions extends Playback {
  /** Which mask, from 0. */
  mask?: number
  /** Runs the study's search first, and takes the settings and the mask that it picks. */
  best?: boolean
}

export interface Drive {
  /** The value of each point. */
  drive: Float64Array
  /** The study of exactly this drive, which {@link scoreRecording} needs. */
  study: Study
  /** For a fitted device: its main score, with the ends of the plausible range. */
  prediction?: { metric: string; predicted: number; low?: number; high?: number }
  findings: string[]
  warnings: Warning[]
}

export interface Comparison {
  /** `unsettled` neither confirms the prediction nor refutes it. */
  outcome: 'agrees' | 'disagrees' | 'unsettled'
  /** With NaN where there is no prediction, or no range. */
  comparison: { metric: string; measured: number; predicted: number; low: number; high: number }[]
  /** The verdict comes first. */
  findings: string[]
  warnings: Warning[]
}

const playbackOf = ({ points, hold, rate }: Playback) => parsePlayback({ points, hold, rate })

/** The drive to measure first, between the lowest and the highest that the sample can take. */
export function makeProbe(from: number, to: number, options: Playback = {}): Float64Array {
  if (![from, to].every(Number.isFinite))
    throw new InputError('Give the lowest and the highest drive that the sample can take, as two numbers.')
  const playback = playbackOf(options)
  return Float64Array.from(waveformPoints(probeDrive({ from, to, playback }), playback))
}

/** A study's masked drive, as `hyslab drive` writes it. */
export function makeDrive(study: Study, files: Sources = {}, options: DriveOptions = {}): Drive {
  const { mask = 0, best } = options
  if (!Number.isInteger(mask) || mask < 0) refuse('mask', 'Give a whole number, from 0.')
  if (best && options.mask !== undefined)
    refuse('mask', 'The search picks the mask. Leave out this or "best".')
  const [playback, series] = [playbackOf(options), new SeriesCache(readStudyData(study, files))]
  const resolved = resolveStudy(study, series.data)
  if (best) requireSearch(resolved, '"best"')
  const chosen = best
    ? requirePickedDrive(computeScores(resolved, series))
    : { study: resolved, realisation: mask }
  const plan = planDrive({ ...chosen, playback }, series)
  return {
    ...outlineOf(plan),
    drive: Float64Array.from(drivePoints({ ...chosen, study: plan.study, playback }, series)),
    warnings: [...plan.warnings, ...(best ? [] : warnOfSearch(resolved, '{ best: true }'))],
  }
}

/** Whether these readings, or their beginning, are a column of one of the measurements. */
const holds = (measurements: DataTable, readings: ArrayLike<number>) =>
  withCompanions(measurements).some(({ values }) =>
    values.some((column) => column.every((value, row) => Object.is(value, readings[row]))),
  )

/** Scores what hardware answered to a {@link Drive} of this study, beside its prediction, as `hyslab score` does. */
export function scoreRecording(
  study: Study,
  { drive, response, time }: Pick<Measurement, 'response'> & Partial<Measurement>,
  files: Sources = {},
  { settings = {} }: Pick<ScoreOptions, 'settings'> = {},
): Comparison {
  const own = readStudyData(study, files)
  const played = driveStudyOf(resolveStudy(study, own), 0, parsePlayback({}), own)
  const table = tableOfColumns({ time, drive, response: numbersIn(response, 'response') }, 'The recording')
  const device = { file: 'recording', responses: ['response'], drive: drive && 'drive' }
  const found = findDrive([{ study: played, taskTable: own.task }], {
    table,
    device,
    adjust: (draft) => withValues(draft, settings),
  })
  refuseSweep(found.study)
  const series = new SeriesCache({ task: own.task, device: table })
  const scores = computeScores(found.study, series)
  const compared = compareRecording(played, scores, series)
  const comparison = own.device && holds(own.device, response) ? asNoTest(compared) : compared
  return {
    outcome: comparison.outcome,
    comparison: comparisonRows(comparison),
    findings: [comparison.verdict, ...comparison.notes],
    warnings: [...findWarnings({ study: found.study, series, scores }), ...warningsOfComparison(comparison)],
  }
}
