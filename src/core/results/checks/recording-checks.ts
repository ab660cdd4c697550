import { formatNumber, highest, squaredDeviations, sum } from '../../base'
import { namesInWords, quoted } from '../../data/wording'
import { followsMask } from '../../devices/recorded-settings'
import { driveUnitOf, recordedOf } from '../../devices/registry'
import { describeGainAndOffset } from '../../study/drive-words'
import { isCopyOfInput } from '../../study/recording-shape'
import { findOtherDrive } from '../../study/recording-study'
import { choosesRidge } from '../../study/score-columns'
import type { Check } from './check'
import { readColumns, readInput } from './recorded-columns'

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
