// What any fit gives: numbers and coded findings. sentences/ puts them into words.
import { applicable, extentOf, type Range, width } from '../base'
import type { Finding } from '../devices/evidence'
import { measureRepeatability } from '../measurements/repeatability'
import { joinReadings } from '../measurements/traces'
import type { Comparison } from './compare'
import type { Training, Trial } from './model'

/** `S` has the keys of the device that the fit fills in. */
export interface FitResult<S = object> {
  /** The id of the model. */
  chosen: string
  /** Of every model that could be fitted. */
  trials: Trial[]
  /** The standard deviation of one reading, in the unit of the response. */
  noise: number
  driveRange: Range
  findings: Finding[]
  settings: S
}

const errorsOf = (trials: Trial[]) => Object.fromEntries(trials.map(({ model, error }) => [model.id, error]))

/** A result as plain data, which `--json` prints. `noise` is as `readout.noise`, and `errors` are by model. */
export type FitSummary = ReturnType<typeof summariseFit>

export const asReadoutNoise = (noise: number, halfRange: number) => +(noise / halfRange).toPrecision(2)

export function summariseFit({ chosen, trials, noise, findings }: FitResult, halfRange: number) {
  return { model: chosen, errors: errorsOf(trials), noise: asReadoutNoise(noise, halfRange), findings }
}

/** A model has to guess the response across a gap between the drive's levels of more than this share of their range. */
const WIDE_GAP = 0.26

function findWidestGap({ traces, range }: Training): number {
  const drives = joinReadings(traces.map((trace) => ({ ...trace, majorRows: undefined }))).drive.sort()
  return extentOf(drives.map((v, k) => v - drives[k - 1]))[1] / width(range)
}

/** A device does not repeat itself if two playings differ by this much of their spread, and by this factor more than by noise. */
const UNREPEATABLE = { share: 0.03, factor: 2 }

function reviewRepeatability({ training: { traces, holdOut }, noise }: Comparison): Finding | undefined {
  const found = traces.flatMap((trace, t) => measureRepeatability(trace, holdOut.steps[t]) ?? []).at(-1)
  if (!found) return undefined
  const [difference, ofNoise] = [found.difference, Math.SQRT2 * noise.deviation].map(
    (size) => size / found.spread,
  )
  const isUnrepeatable = difference > Math.max(UNREPEATABLE.share, UNREPEATABLE.factor * ofNoise)
  return { code: isUnrepeatable ? 'unrepeatable' : 'repeatability', difference, ofNoise }
}

/** The held-out errors, and how little they may have tested. */
export function reviewEvidence(model: string, comparison: Comparison) {
  const { trials, training, noise } = comparison
  const [{ unit, repeatedLoops, isMajorLoopOnly }, gap] = [training.holdOut, findWidestGap(training)]
  return applicable<Finding>([
    { code: 'held-out', model, errors: errorsOf(trials), unit },
    reviewRepeatability(comparison),
    repeatedLoops && { code: 'repeated-loops', loops: repeatedLoops },
    isMajorLoopOnly && { code: 'major-loop-only' },
    gap > WIDE_GAP && { code: 'sparse-levels', gap },
    noise.isUpperLimit && { code: 'noise-at-most' },
  ])
}
