import { decadeOf } from '../base'
import { driveUnitOf, playedDriveOf } from '../devices/registry'
import { taskRegistry } from '../tasks/registry'
import { type OwnInputTask, ownInputTasks } from './own-input-tasks'
import type { Study, StudyDraft } from './schema'

/** The study that scores what hardware answered to the drive of a resolved study. `device` is the recording. */
export function recordingStudyOf(drive: Study, device: StudyDraft): StudyDraft {
  const { task, split, seed, figure, input, readout } = drive
  const { length: channels } = Array.isArray(device.responses) ? device.responses : []
  return {
    name: `${drive.name.slice(0, 120)} (${String(device.file)
      .replace(/^.*[\\/]/, '')
      .slice(-70)})`,
    task,
    // Channels may be in unlike units. The steps of one mask are not.
    device: {
      kind: 'recorded',
      scale: channels > 1 && channels !== input.maskLength ? 'each' : undefined,
      ...device,
      driveUnit: driveUnitOf(drive.device),
    },
    // A recording has its own pace, noise and converter, and no loop that could be closed.
    input: { ...input, stepDuration: undefined },
    readout: { ...readout, noise: undefined, bits: undefined },
    baselines: drive.baselines.filter((name) => name !== 'no-hysteresis'),
    split,
    seed,
    figure,
  }
}

interface OwnRecording {
  name: string
  kind: OwnInputTask
  /** The keys that name the input's file, and any further settings of the task. */
  task: StudyDraft
  input?: string | number
  device: StudyDraft & { responses?: (string | number)[] }
}

/** The study that scores a recording as a referee would ask: by cross-validation, with a ridge that no test sample has chosen. */
export function ownRecordingStudy({ name, kind, task, input, device }: OwnRecording): StudyDraft {
  const isOneColumn = device.responses?.length === 1 && !/^!|\*/.test(String(device.responses[0]))
  return {
    name: [...name].slice(0, 80).join(''),
    task: {
      kind,
      ...task,
      ...('inputs' in taskRegistry.named(kind).schema.shape
        ? { inputs: input === undefined ? undefined : [input] }
        : { input }),
    },
    // The readings of one column share their unit, and scaling each would only blow up those that hold noise.
    device: { kind: 'recorded', ...device, scale: isOneColumn ? undefined : 'each' },
    readout: { ridgeChoice: 'validation' },
    split: { folds: 5 },
    baselines: ownInputTasks[kind],
    measures: ['standardError'],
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
