import {
  correlation,
  counting,
  formatCount,
  formatNumber,
  highest,
  keepRecent,
  squaredDeviations,
  sum,
} from '../../base'
import type { DataTable } from '../../data/table'
import { namesInWords, printable, quoted } from '../../data/wording'
import type { DeviceUse } from '../../devices/device-kind'
import { rowsPerSampleOf } from '../../devices/recorded-responses'
import { followsMask, type Recorded, stepsPerSample } from '../../devices/recorded-settings'
import { atStep, readStates } from '../../devices/recorded-states'
import { driveUnitOf, recordedOf } from '../../devices/registry'
import { rowsInWords } from '../../devices/timing'
import { describeGainAndOffset } from '../../study/drive-words'
import { isRowByRow, playedOwnInput, rowCountOf } from '../../study/own-input'
import { isCopyOfInput } from '../../study/recording-shape'
import { findOtherDrive } from '../../study/recording-study'
import { choosesRidge } from '../../study/score-columns'
import type { Check, Subject } from './check'
import { isRandom } from './repeats'

/** Enough samples to tell a correlation from chance. */
const SAMPLES_LOOKED_AT = 3000

/** A column of a recording as the readout sees it, with an array for each step of a sample. */
interface Column {
  name: string
  steps: Float64Array[]
}

/** Several checks look at them. */
const recentColumns = keepRecent<DataTable, Column[]>(1)

function readColumns({ study, series }: Subject): Column[] {
  const [device, table] = [recordedOf(study.device), series?.data.device]
  return device && table ? recentColumns(table, study, () => splitColumns({ ...study, device }, table)) : []
}

function splitColumns(use: DeviceUse<Recorded>, table: DataTable): Column[] {
  const names = (use.device.responses ?? []).map(String)
  const [steps, count] = [stepsPerSample(use), stepsPerSample(use) * names.length]
  const states = readStates(use, table).subarray(use.split.buffer * count)
  const some = states.slice(0, SAMPLES_LOOKED_AT * count)
  return names.map((name, c) => ({
    name,
    steps: counting(0, steps - 1).map((step) => atStep(some, step * names.length + c, count)),
  }))
}

/** The first input, at the samples of {@link readColumns}. */
const readInput = ({ study, series }: Subject) => series!.load(study).inputs[0].subarray(study.split.buffer)

export const inputAmongResponses: Check = (subject) => {
  const device = recordedOf(subject.study.device)
  // Steps of a mask that a device answers in a straight line are copies of the input too.
  if (device?.layout !== 'states' || followsMask({ ...subject.study, device })) return []
  const copies = readColumns(subject)
    .filter(({ name, steps }) => steps.every((own) => isCopyOfInput(name, own, readInput(subject))))
    .map(({ name }) => name)
  return (
    copies.length > 0 &&
    `The input itself is among the responses, as ${namesInWords(copies)}. What the readout gets from that is credited to the device. Leave it out of device.responses.`
  )
}

/** The rounding of a constant column, beside responses near 1. */
const NO_SPREAD = 1e-15
/** Columns are unlike if their spreads differ by this factor, and the ridge is this share of the smaller's sum of squares. */
const UNLIKE = { factor: 100, ridge: 1e-4 }

export const unlikeColumns: Check = (subject) => {
  const { study } = subject
  const device = recordedOf(study.device)
  if (!device || device.scale === 'each' || (device.layout === 'states' && followsMask({ ...study, device })))
    return []
  const columns = readColumns(subject)
    .map(({ name, steps }) => ({
      name,
      spread: Math.sqrt(sum(steps.map(squaredDeviations)) / steps.length / steps[0].length),
    }))
    .filter(({ spread }) => spread > NO_SPREAD)
  if (columns.length < 2) return []
  const largest = highest(columns, ({ spread }) => spread)
  const small = columns.filter(
    ({ spread }) =>
      UNLIKE.factor * spread < largest.spread &&
      (choosesRidge(study) || study.readout.ridge > UNLIKE.ridge * study.split.train * spread ** 2),
  )
  if (small.length === 0) return []
  const factor = largest.spread / Math.min(...small.map(({ spread }) => spread))
  return `${quoted(largest.name)} varies up to ${formatNumber(factor, 2)} times as much as ${namesInWords(small.map(({ name }) => name))}, and all share one scale. The ridge then silences the small ones, and the scores may understate the device. Set device.scale to "each".`
}

/** Lags are tried on so many responses. One of them answers the input if they correlate by this much, and chance is far below. */
const LAGS = { responses: 32, most: 100, correlation: 0.2, deviations: 5.5 }

/** For rows that were taken as they stand. Only a random input shows which of its samples a response answers. */
export const doubtfulPairing: Check = (subject) => {
  const { study, series } = subject
  const device = recordedOf(study.device)
  if (!device || device.alignment || !series || !playedOwnInput(study)) return []
  const u = readInput(subject).subarray(0, SAMPLES_LOOKED_AT)
  if (!isRandom(u)) return []
  const all = readColumns(subject).flatMap(({ steps }) => steps)
  const some = all.filter((_, j) => j % Math.ceil(all.length / LAGS.responses) === 0)
  const chance = LAGS.deviations / Math.sqrt(u.length)
  const reach = Math.min(LAGS.most, u.length >> 2)
  // Scripts often save the responses without those of their washout.
  const washout = countSpareInputs(subject)
  const lags = [...(washout > reach && washout < u.length / 2 ? [-washout] : []), ...counting(-reach, reach)]
  const strengths = lags.map((lag) =>
    Math.max(
      ...some.map((own) =>
        Math.abs(lag < 0 ? correlation(u.subarray(-lag), own) : correlation(own.subarray(lag), u)),
      ),
    ),
  )
  const answersSize = some.some((own) => Math.abs(correlation(u.map(Math.abs), own)) > chance)
  if (!answersSize && strengths.every((strength) => strength < chance))
    return 'No response is correlated with the input or its size, at any lag. The input may be that of another run, or a sample may take several rows. Check task.input and device.readingsPerSample.'
  const lag = lags.find((_, l) => strengths[l] > Math.max(LAGS.correlation, chance))
  if (lag === undefined || lag === 0) return []
  const [rows, start] = [
    rowsInWords(Math.abs(lag) * rowsPerSampleOf(device)),
    (device.start ?? 0) + lag * rowsPerSampleOf(device),
  ]
  if (lag < 0)
    return `A response follows the input of ${rows} later, which no device can. The rows are shifted, so memory is lost, and a forecast sees its answer. ${isRowByRow(series.data) ? `Set device.start to ${start}, or mend the file` : `Leave out the first ${formatCount(-lag)} inputs, with the import setting "firstLine" of the task`}.`
  // A device may well be that late. That is in doubt only if the recording has rows to spare.
  return (
    !isRowByRow(series.data) &&
    !device.runs &&
    !series.data.device?.files &&
    `No response follows the input until ${rows} later. That delay is scored as the device's memory. If instead the recorder started early, set device.start to ${start}.`
  )
}

/** The inputs past the last sample of the recording. Negative if it has more samples than there are inputs. */
function countSpareInputs({ study, series }: Subject): number {
  const [device, { task, device: table }] = [recordedOf(study.device), series?.data ?? {}]
  if (!device?.readingsPerSample || device.runs || !task || !table || isRowByRow(series!.data)) return 0
  return rowCountOf(task) - Math.floor((rowCountOf(table) - (device.start ?? 0)) / rowsPerSampleOf(device))
}

export const unequalLengths: Check = (subject) => {
  const [spare, { task, device }] = [countSpareInputs(subject), subject.series?.data ?? {}]
  // A recorder may well run on, but a file to spare is one too many.
  if (!task || spare === 0 || (spare < 0 && !device?.files)) return []
  return `${printable(task.fileName)} has ${formatCount(rowCountOf(task))} inputs, and the recording has ${formatCount(rowCountOf(task) - spare)} samples. They are paired from the first on. If a sample or an input is missing before the end, every later pair is wrong.`
}

export const otherDrivePlayed: Check = ({ study }) => {
  const [played, unit] = [findOtherDrive(study), driveUnitOf(study.device)]
  if (!played) return []
  const isInverted = played.gain * study.input.gain < 0
  return `The drive in ${quoted(played.column)} is not the study's: it has ${describeGainAndOffset(played, unit)}, in place of ${describeGainAndOffset(study.input, unit)}${isInverted ? ', so its polarity is reversed' : ''}. The methods state what was recorded. Check the generator's amplitude, offset and load. If only the channel is scaled, set device.driveScale.`
}

export const noiseOnRecording: Check = ({ study }) =>
  recordedOf(study.device) &&
  study.readout.noise > 0 &&
  "Simulated noise is added to a recording, which has its own, so the scores are not the hardware's. Set readout.noise to 0."
