// Finds the drive that a recording answers, and which of its columns is which.
import { correlation, highest, InputError, lengthOf, refuse, valueAt, width } from '../base'
import { isUnnamed } from '../data/assemble'
import type { StudyData } from '../data/file-settings'
import type { DataTable } from '../data/table'
import { signalColumns } from '../data/time-columns'
import { printable, quoted } from '../data/wording'
import { timingOf } from '../devices/recorded-settings'
import { timedTable } from '../devices/recorded-states'
import { buildModel, playedDriveOf, recordedOf } from '../devices/registry'
import { describeSignals } from '../measurements/signals'
import { FOLLOWS_DRIVE, lateInSteps } from '../recordings/played-drive'
import { exportedDrive, generateSeries } from '../study/masking'
import { recordingStudyOf } from '../study/recording-study'
import { resolveStudy } from '../study/resolve'
import type { Study, StudyDraft } from '../study/schema'
import { canBeRecorded } from './drive-plan'
import { isTheDrive, modelResponses } from './waveform'

/** A drive's study, with the table of its task if that reads a file. */
export interface KnownDrive {
  study: Study
  taskTable?: DataTable
}

export interface RecordingFile {
  table: DataTable
  /** The keys that name the file, and any columns that the user chose. */
  device: StudyDraft
  /** The user's changes to the recording's study. */
  adjust?(draft: StudyDraft): StudyDraft
}

/** A recorder has a few channels. A wider file has to name its response as the measurements did. */
const MOST_CHANNELS = 4
/** A drive may match this much less than the best, and still be the one. Another mask or input matches far less. */
const AS_GOOD = 0.9
/** The least match of a drive channel, and of a response. The same inputs through another mask mostly reach less. */
const LEAST_MATCH = { drive: 0.7, response: 0.25 }

function tryDrive({ study: drive, taskTable }: KnownDrive, { table, device, adjust }: RecordingFile) {
  if (!canBeRecorded(drive))
    throw new InputError(
      'A recording cannot be scored for a network, or for a task that steers the device itself.',
    )
  const data: StudyData = { task: taskTable, device: table }
  const resolveWith = (columns: object) => {
    const own = recordingStudyOf(drive, { ...columns, ...device })
    const draft = adjust?.(own) ?? own
    return { draft, study: resolveStudy(draft, data) }
  }
  const signals = signalColumns(table).filter(
    (name) => width(table.details[table.columns.indexOf(name)].extent) > 0,
  )
  if (signals.length === 0) refuse('device.file', `${printable(table.fileName)} has no column of responses.`)
  if (signals.length > MOST_CHANNELS && signals.length === drive.input.maskLength && !device.responses)
    return { ...resolveWith({ responses: signals, layout: 'states' }), likeness: 0 }

  // The names that the measurements had come first, then names such as "V" and "I", and then what the columns hold.
  const describe = (name: string) => describeSignals(table).columns[table.columns.indexOf(name)]
  const preferring = (role: 'drive' | 'response', names: string[]) =>
    [
      names.filter((name) => !isUnnamed(name) && name === buildModel(drive.device)?.measurement?.names[role]),
      names.filter((name) => describe(name).is(role)),
      names,
    ].find((found) => found.length > 0) ?? []
  const isWhole = (name: string) => table.values[table.columns.indexOf(name)].every(Number.isFinite)
  const channels = [...new Set([...preferring('response', signals), ...signals.filter(isWhole)])].slice(
    0,
    MOST_CHANNELS,
  )
  const aligned = resolveWith({ responses: channels, layout: 'trace' }).study
  const waveform = exportedDrive(aligned, generateSeries(aligned, data))
  const use = { ...aligned, device: recordedOf(aligned.device)! }
  const likenessTo = (wanted?: Float64Array) => (name: string) => {
    const values = timedTable(use, table).values[table.columns.indexOf(name)]
    const seen = lateInSteps(values, timingOf(use.device), waveform.length)
    return Math.abs(correlation(seen, wanted ?? waveform))
  }
  const given = (device.responses ?? []) as string[]
  const followers = channels.filter(
    (name) => !given.includes(name) && (describe(name).is('drive') || likenessTo()(name) >= FOLLOWS_DRIVE),
  )
  const recordedDrive =
    channels.length > 1 ? highest(preferring('drive', followers), likenessTo()) : undefined
  const likeModel = likenessTo(modelResponses(drive, waveform))
  const others = channels.filter((name) => name !== (device.drive ?? recordedDrive))
  const response = given.at(0) ?? highest(preferring('response', others), likeModel)
  if (given.length === 0 && !recordedDrive && isTheDrive(drive, response, likenessTo()(response)))
    refuse(
      'device.file',
      `${printable(table.fileName)} holds only the drive itself, in ${quoted(response)}. Record the device's response too, or name its column.`,
    )
  return {
    ...resolveWith({ responses: [response], drive: recordedDrive, time: use.device.time, layout: 'trace' }),
    likeness: likeModel(response),
  }
}

const matchOf = ({ device }: Study) => recordedOf(device)?.alignment?.match ?? 1

/** A recording that matches one drive this closely can answer only those that begin alike. */
const CERTAIN = 0.9
const OPENING_STEPS = 2000

function beginAlike(...drives: [KnownDrive, KnownDrive]): boolean {
  const [a, b] = drives.map(({ study, taskTable }) =>
    exportedDrive(study, generateSeries(study, { task: taskTable })),
  )
  return Math.abs(correlation(a.subarray(0, Math.min(b.length, OPENING_STEPS)), b)) > CERTAIN
}

/**
 * Of `drives`, the newest first, the one that was played. A long drive begins as its shortened copy does, and drives
 * of one mask differ only in gain and offset. So the longest wins, then the one that a recorded drive channel confirms,
 * then the one whose model answers most as the hardware did. `others` could be the one too.
 */
export function findDrive(drives: KnownDrive[], recording: RecordingFile) {
  const refusals: InputError[] = []
  let certain: KnownDrive | undefined
  const answered = drives.flatMap((drive, index) => {
    try {
      // A search that finds nothing takes longest.
      if (certain && !beginAlike(certain, drive)) return []
      const found = tryDrive(drive, recording)
      if (matchOf(found.study) > CERTAIN) certain = drive
      const least = LEAST_MATCH[recordedOf(found.study.device)?.drive === undefined ? 'response' : 'drive']
      // A timing that the user gave is taken as it is.
      if (matchOf(found.study) >= least || valueAt(found.draft, 'device.start') !== undefined)
        return [{ ...found, index }]
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      refusals.push(error)
    }
    return []
  })
  if (answered.length === 0) {
    if (drives.length === 1 && refusals.length === 1) throw refusals[0]
    throw new InputError(
      `${printable(recording.table.fileName)} answers ${drives.length === 1 ? 'another drive than this one' : `none of the ${drives.length} drives`}. Record the whole drive, and give the study that was exported with it.`,
    )
  }
  const keepBest = (all: typeof answered, merit: (study: Study) => number, share = 1) =>
    all.filter(({ study }) => merit(study) >= share * Math.max(...all.map((other) => merit(other.study))))
  const longest = keepBest(
    keepBest(answered, matchOf, AS_GOOD),
    ({ split, input }) => lengthOf(split) * input.maskLength,
  )
  const confirmed = keepBest(longest, ({ device }) => Number(playedDriveOf(device)?.isAsExported ?? false))
  const { index, draft, study } = highest(confirmed, ({ likeness }) => likeness)
  return {
    index,
    draft,
    study,
    others: confirmed.flatMap((other) => (other.index === index ? [] : other.index)),
  }
}
