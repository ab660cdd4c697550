import { decadeOf } from '../base'
import { driveUnitOf, playedDriveOf } from '../devices/registry'
import type { Study, StudyDraft } from './schema'

/** The study that scores what hardware answered to the drive of a resolved study. `device` is the recording. */
export function recordingStudyOf(drive: Study, device: StudyDraft): StudyDraft {
  const { task, split, seed, figure, input, readout } = drive
  return {
    name: `${drive.name.slice(0, 120)} (${String(device.file)
      .replace(/^.*[\\/]/, '')
      .slice(-70)})`,
    task,
    device: { kind: 'recorded', ...device, driveUnit: driveUnitOf(drive.device) },
    // A recording has its own pace, noise and converter, and no loop that could be closed.
    input: { ...input, stepDuration: undefined },
    readout: { ...readout, noise: undefined, bits: undefined },
    baselines: drive.baselines.filter((name) => name !== 'no-hysteresis'),
    split,
    seed,
    figure,
  }
}

/** The gain and the offset that a recorded drive channel shows, if they are not the study's own. */
export function findOtherDrive({ device, input }: Study) {
  const played = playedDriveOf(device)
  if (!played || played.isAsExported) return undefined
  const { column, factor, shift } = played
  const gain = factor * input.gain
  // To the fourth digit of the gain, so that the noise of the channel does not pass for an offset.
  const grain = Number(`1e${decadeOf(gain) - 3}`)
  const rounded = (value: number) => +(Math.round(value / grain) * grain).toPrecision(12) + 0
  return { column, gain: rounded(gain), offset: rounded(factor * input.offset + shift) }
}
