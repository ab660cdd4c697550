// A device fitted to its files, as the import screen and `hyslab loop` show it.
import { counting, mean, type Range, sum, width } from '../base'
import type { DataTable } from '../data/table'
import type { FitEvidence } from '../devices/evidence'
import { canCloseLoop } from '../devices/mean-curve'
import { buildModel } from '../devices/registry'
import { computeScores } from '../engine/evaluator'
import { SeriesCache } from '../engine/series-cache'
import { fitMeasured, type LoopSettings } from '../fitting/measured-device'
import { summariseFit } from '../fitting/result'
import { sentencesOf, STUDY_KEYS } from '../fitting/sentences/findings'
import { chooseColumns } from '../measurements/columns'
import { readMeasurements } from '../measurements/read-measurements'
import type { StudyBasis } from '../study/fitted-studies'
import { parseStudy } from '../study/parse'
import { readyStudy } from '../study/ready-studies'
import type { StudyDraft } from '../study/schema'
import { loopReport } from './loop-report'

/** The values of `task.maxOrder` that are tried. */
const ORDERS = [10, 20, 30, 50]
/** A sum above this share of its number of terms is too near its ceiling to tell devices apart. */
const NEAR_CEILING = 0.6
/** Short, since the import waits for this trial. */
const TRIAL_SPLIT = { buffer: 100, train: 2000, test: 1000 }

/** The least `task.maxOrder` under which the summed capacity is not cut short, judged by one mask at a few drives. */
function chooseMaxOrder(device: StudyDraft, range: Range, noise: number): number {
  const maxOrder = Math.max(...ORDERS)
  const ready = readyStudy('', device, range, 'capacity', { noise, maxOrder })
  const ofHalfRange = (shares: number[], from = 0) => shares.map((share) => from + (share * width(range)) / 2)
  // The drives that would leave the range are skipped, which leaves seven.
  const sweep = [
    { parameter: 'input.gain', values: ofHalfRange([1, 0.7, 0.4]) },
    { parameter: 'input.offset', values: ofHalfRange([-0.3, 0, 0.3], mean(range)) },
  ]
  const trial = parseStudy({
    ...ready,
    sweep,
    split: TRIAL_SPLIT,
    realisations: 1,
    baselines: [],
    search: {},
  })
  const table = computeScores(trial, new SeriesCache())
  const sumTo = (order: number, point: number) =>
    sum(counting(0, order - 1).map((metric) => table.scores(point, metric)[0] || 0))
  const points = counting(0, table.points - 1)
  const hasRoom = (order: number) => points.every((point) => sumTo(order, point) < NEAR_CEILING * order)
  return ORDERS.find(hasRoom) ?? maxOrder
}

/** The doubts about a loop hold for its nearest straight lines too. Its errors and its noise do not. */
const evidenceOfLines = ({ isMajorLoopOnly, verdict, doubts }: FitEvidence): FitEvidence => ({
  isMajorLoopOnly,
  verdict,
  doubts,
  statements: [
    'Model: the straight lines nearest to two fitted branches. They were not tested on held-out data.',
  ],
})

export function reportDevice(given: LoopSettings, table: DataTable) {
  const result = fitMeasured(given, table)
  const { drive, response, time, units, magnitude, lag, driveUnit, otherReading, evidence } = result.settings
  const device = { kind: 'measured', ...result.settings }
  const model = buildModel(parseStudy({ task: { kind: 'capacity' }, device }).device)!
  const { driveRange, responseScale } = model.measurement!
  const { pairs, cycles } = readMeasurements(given, table)
  const summary = summariseFit(result, responseScale.halfRange)
  // A study keeps this in `otherReading`, and so not among its findings.
  const [used] = chooseColumns(given, table)
  if (otherReading)
    summary.findings = [{ code: 'two-readings', used, other: otherReading }, ...summary.findings]
  const terms = { ...STUDY_KEYS, driveUnit }
  const loop = model.branches && loopReport({ ...given, lag }, table)
  const basis = {
    /** The keys that a study needs beside the files to be fitted the same way. */
    settings: { drive, response, time, units, magnitude, model: result.chosen },
    driveRange,
    readoutNoise: summary.noise,
    maxOrder: chooseMaxOrder(device, driveRange, summary.noise),
    rowDuration: model.playTimed && model.usualStepDuration,
    canCloseLoop: canCloseLoop(model),
    verdict: evidence!.verdict,
    /** For two branches, which can be edited. */
    loop,
    origin: loop && {
      driveRange,
      driveUnit,
      responseUnit: loop.responseUnit,
      evidence: evidenceOfLines(evidence!),
    },
  } satisfies StudyBasis
  return {
    ...basis,
    summary,
    driveUnit,
    pairs,
    otherReading,
    /** The tables and groups of columns of the files, as `device.cycles` counts them. */
    cycles,
    isMajorLoopOnly: evidence!.isMajorLoopOnly,
    findings: [...evidence!.statements, ...sentencesOf(result.findings, ['figure'], terms)],
    doubts: evidence!.doubts,
    notes: sentencesOf(result.findings, ['note']),
  }
}

export type DeviceReport = ReturnType<typeof reportDevice>
