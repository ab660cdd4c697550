import {
  applicable,
  decadeOf,
  extentOf,
  formatCount,
  keepRecent,
  limits,
  type Range,
  refuse,
  unlessRefused,
} from '../base'
import { expandPatterns } from '../data/patterns'
import { namesOf, requireTable } from '../data/file-settings'
import { type DataTable, numericColumns } from '../data/table'
import { signalColumns } from '../data/time-columns'
import { printable } from '../data/wording'
import type { DeviceUse } from '../devices/device-kind'
import { countUnreadSteps, isUneven } from '../devices/even-rows'
import { type Recorded, stepCount, timingOf } from '../devices/recorded-settings'
import { describeShortfall, readStates } from '../devices/recorded-states'
import { findTimeColumn } from '../measurements/columns'
import { findTimingDoubts } from './doubts'
import { findTiming } from './find-timing'
import { overlayRecording } from './overlay'
import { measurePlayedDrive } from './played-drive'
import { describeRecording, type GivenDrive, judgeTiming } from './recording'

/** What a recording needs of the rest of its study. */
export interface RecordingContext {
  table?: DataTable
  /** Whether the input came from the user's file, and did not go through the study's mask. */
  isOwnInput: boolean
  /** Whether the files themselves pair each sample with its rows, so that there is nothing to align. */
  isInStep: boolean
  /** Generates the whole series. */
  loadDrive(): GivenDrive
}

/** The columns that a study's list of responses names or matches. */
export function listResponses(responses: (string | number)[], table: DataTable): string[] {
  const [path, known] = ['device.responses', { columns: table.columns, signals: signalColumns(table) }]
  const names = namesOf(table, expandPatterns(responses, known, path), path)
  if (names.length > limits.features)
    refuse(
      path,
      `These are ${formatCount(names.length)} columns. Choose up to ${formatCount(limits.features)}.`,
    )
  return names
}

function chooseResponses({ device, input }: DeviceUse<Recorded>, table: DataTable): string[] {
  const numeric = numericColumns(table)
  // A column of time or of the drive, taken for a response, would flatter the device.
  if (!device.responses && numeric.length !== 1 && numeric.length !== input.maskLength)
    refuse(
      'device.responses',
      `The file has ${numeric.length} columns of numbers. Choose those that are responses.`,
    )
  return listResponses(device.responses ?? numeric, table)
}

/** Responses of about this size stay as they are, so that the ridge weighs on them as it does in a simulation. */
const USUAL_SIZE: Range = [0.5, 5]

/** The power of 1,000 that gives the responses a usual size, as a change of unit does, or else their own size. */
function chooseScale(largest: number): number {
  const unit = Number(`1e${3 * Math.round(decadeOf(largest) / 3)}`)
  const isUsual = largest === 0 || (largest >= USUAL_SIZE[0] * unit && largest < USUAL_SIZE[1] * unit)
  return isUsual ? unit : +largest.toPrecision(2)
}

/** A study is checked before its run and after it. */
const recentDoubts = keepRecent<DataTable, string[]>(1)

const recordingOf = (use: DeviceUse<Recorded>, { table, loadDrive }: RecordingContext) =>
  describeRecording(use, requireTable(table, 'device.file'), loadDrive())

/** The timing as it was given or else found, with how well it fits. */
function align(use: DeviceUse<Recorded>, isGiven: (path: string) => boolean, context: RecordingContext) {
  const { device } = use
  const rate = isGiven('device.rowsPerStep') ? device.rowsPerStep : undefined
  const unaligned = { alignment: undefined, played: undefined }
  if (context.isInStep) return unaligned
  const recording = recordingOf(use, context)
  const found =
    device.start !== undefined && rate !== undefined
      ? timingOf(device)
      : findTiming(recording, rate, context.isOwnInput)
  const timing = { drift: undefined, ...found, start: device.start ?? found.start }
  const shortfall = describeShortfall(use, timing, recording.rows)
  if (shortfall) refuse('device.file', `${printable(recording.table.fileName)} ${shortfall}`)
  const isAsItStands = timing.start === 0 && timing.rowsPerStep === 1 && device.drive === undefined
  if (context.isOwnInput && isAsItStands) return { ...timing, ...unaligned }
  // With the timing, uneven readings are sorted into their own steps.
  const timed =
    device.time === undefined ? recording : recordingOf({ ...use, device: { ...device, ...timing } }, context)
  const { channel, match, rival } = judgeTiming(timed, timing)
  return {
    ...timing,
    alignment: { column: channel.column, match: +match.toFixed(3) + 0, rival: +rival.toFixed(3) + 0 },
    played: measurePlayedDrive(timed, channel, timing),
  }
}

/** Times replace the rows' numbers only if they match the drive this much better. */
const BETTER_BY_TIME = 0.005

/**
 * Uneven times may be a free-running recorder's, or those of a source meter that takes a row for each step however long
 * it lasts. So both readings are tried. A start that was given counts the file's own rows, unless a time is named too.
 */
function alignRowsOrTimes(
  use: DeviceUse<Recorded>,
  isGiven: (path: string) => boolean,
  context: RecordingContext,
): Partial<Recorded> {
  const [{ device }, table] = [use, context.table!]
  const isOpen = device.time === undefined && device.start === undefined && !context.isInStep
  const time = isOpen && device.layout === 'trace' ? findTimeColumn({}, table) : undefined
  if (time === undefined || !isUneven(table, table.columns.indexOf(time))) return align(use, isGiven, context)
  const byTime = () => ({ ...align({ ...use, device: { ...device, time } }, isGiven, context), time })
  const byRows = unlessRefused(() => align(use, isGiven, context))
  if (!byRows) return byTime()
  const timed = unlessRefused(byTime)
  return timed && timed.alignment!.match > byRows.alignment!.match + BETTER_BY_TIME ? timed : byRows
}

function findUnreadSteps(use: DeviceUse<Recorded>, table: DataTable): string[] {
  const { time } = use.device
  const count = time === undefined ? 0 : countUnreadSteps(table, time, timingOf(use.device), stepCount(use))
  return applicable([
    count > 0 &&
      `The recorder took no reading during ${formatCount(count)} of the ${formatCount(stepCount(use))} steps. Each has a neighbour's response, which lowers the scores or passes for memory. Record faster, or hold each step longer.`,
  ])
}

/** Finds the columns, layout, timing and scale of a recording, where the user has not given them. */
export const recordedFitter = {
  fitSettings(use: DeviceUse<Recorded>, isGiven: (path: string) => boolean, context: RecordingContext) {
    const table = requireTable(context.table, 'device.file')
    const responses = chooseResponses(use, table)
    const layout = isGiven('device.layout') ? use.device.layout : responses.length === 1 ? 'trace' : 'states'
    const chosen = { ...use.device, responses, layout, centre: use.device.centre ?? true }
    const device = { ...chosen, ...alignRowsOrTimes({ ...use, device: chosen }, isGiven, context) }
    if (!isGiven('device.scale')) {
      const states = readStates({ ...use, device: { ...device, scale: 1 } }, table)
      device.scale = chooseScale(Math.max(...extentOf(states).map(Math.abs)))
    }
    return { device }
  },
  findTimingDoubts(use: DeviceUse<Recorded>, context: RecordingContext) {
    if (!use.device.alignment || !context.table) return []
    const { table } = context
    return recentDoubts(table, use, () => [
      ...findTimingDoubts(recordingOf(use, context)),
      ...findUnreadSteps(use, table),
    ])
  },
  overlay: (use: DeviceUse<Recorded>, context: RecordingContext) =>
    overlayRecording(recordingOf(use, context)),
}
