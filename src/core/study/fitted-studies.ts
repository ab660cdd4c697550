// A fit becomes studies here, for the window and the commands alike.
import { mean, type Range, valueAt, width, withValue } from '../base'
import { parseStudy } from './parse'
import { type ReadyChoices, readyStudy } from './ready-studies'
import type { ReadyTask } from './ready-tasks'
import type { StudyDraft } from './schema'
import { inputReachOf } from './shape'

/** What studies need to know of a fit. */
export interface StudyBasis extends Omit<ReadyChoices, 'noise'> {
  /** The keys that it adds to the device. */
  settings: object
  driveRange: Range
  /** The scatter of one reading, as `readout.noise`. */
  readoutNoise: number
  /** That no model describes the data, if none does. It goes before all else. */
  verdict?: string
  loop?: { straightDevice: StudyDraft; readoutNoise: number; thresholdSpread?: number }
  /** What the straight lines keep of the fit, as `device.origin`. */
  origin?: object
}

export interface StudyChoices {
  /** One study for each, which finds its best drive. Without them the draft keeps its own task. */
  tasks?: ReadyTask[]
  isNoiseless?: boolean
  /** For two branches: the nearest straight lines, and the spread of the thresholds as their noise. */
  usesLines?: boolean
  usesSpread?: boolean
}

export function deviceFromFit(given: unknown, { settings, loop, origin }: StudyBasis, choices: StudyChoices) {
  return {
    ...(choices.usesLines && loop
      ? { ...loop.straightDevice, origin }
      : { ...(given as object), ...settings }),
    ...(choices.usesSpread && loop && { thresholdNoise: loop.thresholdSpread }),
  }
}

const noiseOf = (fit: StudyBasis, { isNoiseless, usesLines }: StudyChoices) =>
  isNoiseless ? undefined : ((usesLines && fit.loop) || fit).readoutNoise

const withOpenValues = (draft: StudyDraft, values: object) =>
  Object.entries(values).reduce((at, [path, value]) => withValue(at, path, valueAt(at, path) ?? value), draft)

/** Where a study leaves them open: the pace and the noise of the measurements, and a range for each score of a single point. */
export const withMeasuredConditions = (draft: StudyDraft, fit: StudyBasis, choices: StudyChoices) =>
  withOpenValues(draft, {
    'input.stepDuration': fit.rowDuration,
    'readout.noise': noiseOf(fit, choices),
    measures: choices.usesLines || valueAt(draft, 'sweep.0') ? undefined : ['range'],
  })

/** A drive that the draft leaves open fills the measured range. */
const withMeasuredDrive = (draft: StudyDraft, { driveRange }: StudyBasis) =>
  withOpenValues(draft, {
    'input.gain': +(width(driveRange) / 2 / inputReachOf(parseStudy(draft))).toPrecision(4),
    'input.offset': +mean(driveRange).toPrecision(4),
  })

/** `draft` has the name, and the device as the user gave it. */
export function studiesFromFit(draft: StudyDraft, fit: StudyBasis, choices: StudyChoices = {}): StudyDraft[] {
  const device = deviceFromFit(draft.device, fit, choices)
  const ready = { ...fit, noise: noiseOf(fit, choices) }
  const studies = choices.tasks?.map((task) => ({
    ...readyStudy(String(draft.name), device, fit.driveRange, task, ready),
    notes: fit.verdict,
  }))
  // As a file would hold them, without the keys that have no value.
  const own = () => withMeasuredConditions(withMeasuredDrive({ ...draft, device }, fit), fit, choices)
  return JSON.parse(JSON.stringify(studies ?? [own()])) as StudyDraft[]
}
