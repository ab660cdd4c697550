// A device fitted to its files, as the import screen and `hyslab loop` show it.
import { counting, formatNumber, mean, type Range, sum, width } from '../base'
import type { DataTable } from '../data/table'
import { quoted } from '../data/wording'
import type { MeasuredDevice, ModelName } from '../devices/measured-settings'
import { buildModel } from '../devices/registry'
import { computeScores } from '../engine/evaluator'
import { SeriesCache } from '../engine/series-cache'
import { fitModel } from '../fitting/fit-model'
import type { LoopSettings } from '../fitting/from-table'
import type { ColumnPair } from '../fitting/measurements/columns'
import type { Measurements } from '../fitting/measurements/traces'
import { type LoopReport, loopReport } from '../fitting/report'
import { parseStudy } from '../study/parse'
import { readyStudy } from '../study/ready-studies'
import type { StudyDraft } from '../study/schema'

export interface DeviceReport {
  /** The keys that a study needs beside the files to be fitted the same way. */
  settings: Pick<MeasuredDevice, 'drive' | 'response' | 'time' | 'magnitude'> & { model: ModelName }
  /** Another drive and response that are nearly as likely, if they were guessed. */
  otherReading?: ColumnPair
  /** The tables and groups of columns of the files, as `device.cycles` counts them. */
  cycles: Measurements['cycles']
  /** That no model describes the data, if none does. It goes before all else. */
  verdict?: string
  findings: string[]
  /** Reasons not to trust the model. */
  doubts: string[]
  notes: string[]
  isMajorLoopOnly: boolean
  driveRange: Range
  /** The scatter of one reading, as `readout.noise`. */
  readoutNoise: number
  /** For the capacity task. */
  maxOrder: number
  /** For two branches, which can be edited. */
  loop?: LoopReport
}

const ORDERS = [10, 20, 30, 50]
/** A sum above this share of its number of terms is too near its ceiling to tell devices apart. */
const NEAR_CEILING = 0.6
const TRIAL_SPLIT = { buffer: 100, train: 2000, test: 1000 }

/** The lowest highest order that leaves the summed capacity room, from one mask at a few drives. */
function chooseMaxOrder(device: StudyDraft, range: Range, noise: number): number {
  const ready = readyStudy('', device, range, 'capacity', { noise, maxOrder: ORDERS[ORDERS.length - 1] })
  const ofHalfRange = (shares: number[], from = 0) => shares.map((share) => from + (share * width(range)) / 2)
  // The drives that would leave the range are skipped, which leaves seven.
  const sweep = [
    { parameter: 'input.gain', values: ofHalfRange([1, 0.7, 0.4]) },
    { parameter: 'input.offset', values: ofHalfRange([-0.3, 0, 0.3], mean(range)) },
  ]
  const table = computeScores(
    parseStudy({ ...ready, sweep, split: TRIAL_SPLIT, realisations: 1, baselines: [], search: {} }),
    new SeriesCache(),
  )
  const sumTo = (order: number, point: number) =>
    sum(counting(0, order - 1).map((metric) => table.scores(point, metric)[0] || 0))
  return (
    ORDERS.find((order) =>
      counting(0, table.points - 1).every((point) => sumTo(order, point) < NEAR_CEILING * order),
    ) ?? ORDERS[ORDERS.length - 1]
  )
}

/** `chosen` is the device as the user wrote it. */
export function reportDevice(chosen: LoopSettings, table: DataTable): DeviceReport {
  const { settings, measurements, noise } = fitModel(chosen, table)
  const { drive, response, time, magnitude, model, lag, timeUnit, evidence } = settings
  const device = { kind: 'measured', ...settings }
  const { driveRange, responseScale } = buildModel(
    parseStudy({ task: { kind: 'capacity' }, device }).device,
  )!.measurement!
  const loop = model === 'two-branch' ? loopReport({ ...chosen, lag }, table) : undefined
  const readoutNoise = loop?.readoutNoise ?? +(noise / responseScale.halfRange).toPrecision(2)
  const findings = [
    ...evidence.statements,
    ...(loop?.findings ?? []),
    lag &&
      `Lag: ${formatNumber(lag, 3)} ${timeUnit ?? `in the unit of ${quoted(String(time))}`}. Sweep input.stepDuration to see how fast the device may be driven.`,
  ]
  return {
    settings: { drive, response, time, magnitude, model },
    otherReading: settings.otherReading,
    cycles: measurements.cycles,
    verdict: evidence.verdict,
    findings: findings.filter((finding) => typeof finding === 'string'),
    doubts: evidence.doubts,
    notes: (loop ?? measurements).notes.filter((note) => !evidence.doubts.includes(note)),
    isMajorLoopOnly: evidence.isMajorLoopOnly,
    driveRange,
    readoutNoise,
    maxOrder: chooseMaxOrder(device, driveRange, readoutNoise),
    loop,
  }
}
