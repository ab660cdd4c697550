import { quoted } from '../../data/wording'
import { driveUnitOf, recordedOf } from '../../devices/registry'
import { describeGainAndOffset } from '../../study/drive-words'
import { findOtherDrive } from '../../study/recording-study'
import type { Check } from './check'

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
