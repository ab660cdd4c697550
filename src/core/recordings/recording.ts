// A recording beside the drive that it should answer.
import { centred, correlation, counting, highest, mean } from '../base'
import { namesOf } from '../data/file-settings'
import { type DataTable, usedColumns } from '../data/table'
import { signalColumns } from '../data/time-columns'
import type { DeviceUse } from '../devices/device-kind'
import { placesOf } from '../devices/even-rows'
import { readResponses } from '../devices/recorded-responses'
import { followsMask, type Recorded, stepCount, stepsPerSample } from '../devices/recorded-settings'
import { atStep, timedTable } from '../devices/recorded-states'
import { averageSteps, type Timing } from '../devices/timing'
import type { Channel } from './channel'
import { findTrends, type Match, measureMatch } from './match'

/** Each column and input that is tried takes a search. The columns of a state matrix are short, so more can be. */
const MOST_COLUMNS = { trace: 4, states: 32 }
const MOST_INPUTS = 3
/** A column that is no response is taken for the drive channel if it correlates this well, and nearly as well as any response. */
const DRIVE_CHANNEL = { least: 0.9, allowance: 0.02 }

/** What hardware was given. */
export interface GivenDrive {
  inputs: Float64Array[]
  /** At every mask step, buffers included. */
  drive: Float64Array
}

export interface Recording {
  use: DeviceUse<Recorded>
  table: DataTable
  given: GivenDrive
  rows: number
  steps: number
  /** The columns that may hold the drive itself, and the responses. A drive channel that the user named is alone. */
  channels: Channel[]
}

export function describeRecording(use: DeviceUse<Recorded>, read: DataTable, given: GivenDrive): Recording {
  const { device, input } = use
  const table = timedTable(use, read)
  const [responses, period] = [readResponses(device, table), stepsPerSample(use)]
  const names = namesOf(table, device.responses ?? [], 'device.responses')
  const [rows, most] = [responses[0].length, MOST_COLUMNS[device.layout]]
  const ofSamples = device.layout === 'trace' ? [given.drive] : given.inputs.slice(0, MOST_INPUTS)
  const hasColumnPerStep = device.layout === 'states' && followsMask(use)
  const places = device.time === undefined ? undefined : placesOf(read, device.time)
  const channelsOf = (column: string, values: Float64Array, isResponse: boolean, waveforms = ofSamples) =>
    waveforms.map((waveform): Channel => ({
      column,
      values: values.subarray(0, rows),
      readings: places && { values: read.values[read.columns.indexOf(column)], places },
      waveform,
      period,
      isResponse,
      settlingRows: device.settlingRows,
    }))
  const recording = { use, table, given, rows, steps: stepCount(use) }

  if (device.drive !== undefined) {
    const [values] = usedColumns(table, [device.drive], device.import?.gaps, 'device.drive')
    const [name] = namesOf(table, [device.drive], 'device.drive')
    return { ...recording, channels: channelsOf(name, values, false) }
  }
  const others = signalColumns(table)
    .map((column) => ({ column, values: table.values[table.columns.indexOf(column)].subarray(0, rows) }))
    .filter(({ column, values }) => !names.includes(column) && values.every(Number.isFinite))
  const waveformsOf = (c: number) =>
    hasColumnPerStep ? [atStep(given.drive, c, input.maskLength)] : ofSamples
  const answers = responses
    .slice(0, most)
    .flatMap((own, c) => channelsOf(names[c], own, true, waveformsOf(c)))
  // A device that answers both signs alike follows the size of the drive.
  const sizes = new Map(
    [...new Set(answers.map(({ waveform }) => waveform))].map((own) => [own, centred(own).map(Math.abs)]),
  )
  const even = answers.map((channel) => ({ ...channel, waveform: sizes.get(channel.waveform)! }))
  const drives = others.slice(0, most).flatMap(({ column, values }) => channelsOf(column, values, false))
  return { ...recording, channels: [...drives, ...answers, ...even] }
}

/** The drive channel if there is one, and else the response that follows the drive most closely. */
export function chooseChannel<C extends Channel>(channels: C[], strengthOf: (channel: C) => number): C {
  const hasResponses = channels.some(({ isResponse }) => isResponse)
  return highest(channels, (channel) => {
    const strength = strengthOf(channel)
    if (channel.isResponse || !hasResponses) return strength
    return strength >= DRIVE_CHANNEL.least ? strength + DRIVE_CHANNEL.allowance : -1
  })
}

/** The channel to judge a timing by, and its match. */
export function judgeTiming({ channels, steps }: Recording, timing: Timing): Match & { channel: Channel } {
  const channel = chooseChannel(channels, ({ values, waveform, settlingRows }) =>
    Math.abs(correlation(averageSteps(values, timing, steps, { settlingRows }), waveform)),
  )
  return { ...measureMatch(channel, timing), channel }
}

/** The match with the inputs must beat that with the drive by this factor, and be at least this large. */
const OTHER_MASK = { lead: 1.3, least: 0.4 }

/** Whether each step follows an input, though the steps together do not follow this study's mask, even at `best`. */
export function answersOtherMask(
  { given, steps }: Recording,
  timing: Timing,
  { values, period, settlingRows }: Channel,
  best: Match,
): boolean {
  if (period === 1) return false
  const seen = averageSteps(values, timing, steps, { settlingRows })
  const inputs = given.inputs.slice(0, MOST_INPUTS).map((input) => findTrends(input, 1))
  const matches = counting(0, Math.min(period, MOST_COLUMNS.states) - 1).map((step) => {
    const own = findTrends(atStep(seen, step, period), 1)
    return Math.max(...inputs.map((input) => Math.abs(correlation(own, input))))
  })
  return mean(matches) > Math.max(OTHER_MASK.least, OTHER_MASK.lead * Math.max(best.match, best.rival))
}

/** The nodes of a state matrix may answer late by themselves, so only a match this close can move its rows. */
export const PROMPT_MATCH = 0.8
