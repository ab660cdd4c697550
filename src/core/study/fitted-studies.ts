// A fit becomes studies here, for the window and the commands alike.
import { isRecord, mean, type Range, unlessRefused, valueAt, width, withValue } from '../base'
import { equationsOf } from '../devices/registry'
import { asReadoutNoise } from '../fitting/result'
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

const hasLines = ({ loop }: StudyBasis, { usesLines }: StudyChoices) => Boolean(usesLines && loop)

function deviceFromFit(given: unknown, { settings, loop, origin }: StudyBasis, choices: StudyChoices) {
  return {
    ...(choices.usesLines && loop
      ? { ...loop.straightDevice, origin }
      : { ...(given as object), ...settings }),
    ...(choices.usesSpread && loop && { thresholdNoise: loop.thresholdSpread }),
  }
}

const noiseOf = (fit: StudyBasis, { isNoiseless, usesLines }: StudyChoices) =>
  isNoiseless ? undefined : ((usesLines && fit.loop) || fit).readoutNoise

/** Gives the draft the values that it leaves open, and has its device remember which those were. */
function fillIn(
  draft: StudyDraft,
  values: Record<string, number | undefined>,
  remembers: boolean,
): StudyDraft {
  const open = Object.entries(values).filter(
    ([path, value]) => value !== undefined && valueAt(draft, path) === undefined,
  )
  const filled = open.reduce((at, [path, value]) => withValue(at, path, value), draft)
  return remembers ? withValue(filled, 'device.filledIn', Object.fromEntries(open)) : filled
}

const measuredConditions = (fit: StudyBasis, choices: StudyChoices) => ({
  'input.stepDuration': fit.rowDuration,
  'readout.noise': noiseOf(fit, choices),
})

/** A drive that fills the measured range. */
const measuredDrive = (draft: StudyDraft, { driveRange }: StudyBasis) => ({
  'input.gain': +(width(driveRange) / 2 / inputReachOf(parseStudy(draft))).toPrecision(4),
  'input.offset': +mean(driveRange).toPrecision(4),
})

/** All that a fit gives a study of its own. */
const measuredValues = (draft: StudyDraft, fit: StudyBasis, choices: StudyChoices = {}) => ({
  ...measuredDrive(draft, fit),
  ...measuredConditions(fit, choices),
})

/** An earlier release did not record what its fit of equations filled in, but the evidence shows what it would have. */
function findFilledIn(draft: StudyDraft): unknown {
  const recorded = valueAt(draft, 'device.filledIn')
  const evidence = !recorded && unlessRefused(() => equationsOf(parseStudy(draft).device)?.evidence)
  if (!evidence) return recorded
  const readoutNoise = asReadoutNoise(evidence.noise ?? 0, width(evidence.responseRange) / 2)
  return measuredValues(draft, { ...evidence, settings: {}, readoutNoise })
}

/** The draft without the settings that a fit filled in, apart from those that the user has changed since. */
export function withoutFilledIn(draft: StudyDraft): StudyDraft {
  const filledIn = findFilledIn(draft)
  return Object.entries(isRecord(filledIn) ? filledIn : {})
    .filter(([path, value]) => valueAt(draft, path) === value)
    .reduce((at, [path]) => withValue(at, path, undefined), withValue(draft, 'device.filledIn', undefined))
}

/**
 * The draft with a fitted device. Where it leaves them open, or an earlier fit filled them in, it gets the pace and the
 * noise of the measurements, or these `values`. The scores of a single point get a range.
 */
export function withFittedDevice(
  draft: StudyDraft,
  given: unknown,
  fit: StudyBasis,
  choices: StudyChoices,
  values: Record<string, number | undefined> = measuredConditions(fit, choices),
): StudyDraft {
  const device = { ...deviceFromFit(given, fit, choices), filledIn: undefined }
  const own = fillIn({ ...withoutFilledIn(draft), device }, values, !hasLines(fit, choices))
  const hasRange = !choices.usesLines && !valueAt(draft, 'sweep.0')
  return withValue(own, 'measures', draft.measures ?? (hasRange ? ['range'] : undefined))
}

/** `draft` has the name, and the device as the user gave it. */
export function studiesFromFit(draft: StudyDraft, fit: StudyBasis, choices: StudyChoices = {}): StudyDraft[] {
  const filledIn = hasLines(fit, choices) ? undefined : measuredConditions(fit, choices)
  const device = { ...deviceFromFit(draft.device, fit, choices), filledIn }
  const ready = { ...fit, noise: noiseOf(fit, choices) }
  const studies = choices.tasks?.map((task) => ({
    ...readyStudy(String(draft.name), device, fit.driveRange, task, ready),
    notes: fit.verdict,
  }))
  const own = () => withFittedDevice(draft, draft.device, fit, choices, measuredValues(draft, fit, choices))
  // As a file would hold them, without the keys that have no value.
  return JSON.parse(JSON.stringify(studies ?? [own()])) as StudyDraft[]
}
