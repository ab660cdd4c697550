// Which model to use, and how far to trust it, in sentences.
import { counting, formatNumber, highest, median, width } from '../base'
import { type FitEvidence, type ModelName, modelNames } from '../devices/measured-settings'
import type { Comparison, Trial } from './compare-models'
import { type HoldOut, measureError } from './hold-out'
import { crossesItself } from './loop-sides'
import type { Measurements } from './measurements/traces'

/** A held-out error above this, beyond what the noise accounts for, means that a model does not describe the data. */
export const POOR = 0.15
/** Models tie within this share of the squared error that is not noise, or within what chance can do. */
const TIE = { share: 0.2, deviations: 2, least: 0.005 }

/** On a major loop alone, errors hinge on where each cycle happens to jump. Only a factor this large says anything. */
const MUCH_BETTER = 2

export const beyondNoise = (error: number, { noiseError }: Pick<Comparison, 'noiseError'>) =>
  Math.sqrt(Math.max(0, error ** 2 - noiseError ** 2))

/** Two branches can retrace any gradual major loop, and then are far off on its minor loops. */
const isRetracing = ({ holdOut, branches }: Comparison) =>
  holdOut.isMajorLoopOnly && branches?.isGradual === true

export function pickModel(
  comparison: Comparison,
  measurements: Measurements,
): { model: ModelName; reason: string } {
  const { trials, readings } = comparison
  const errorOf = (name: ModelName) => trials[name]!.error
  const fitted = (Object.keys(modelNames) as ModelName[]).filter((name) => trials[name])
  const isPassedOver = isRetracing(comparison) && beyondNoise(errorOf('preisach'), comparison) <= POOR
  const eligible = fitted.filter((name) => name !== 'two-branch' || !isPassedOver)
  const describing = eligible.filter((name) => measureMisfit(name, comparison, measurements) <= POOR)
  const names = describing.length > 0 ? describing : eligible
  const best = highest(names, (name) => -errorOf(name))
  const margin =
    TIE.share * beyondNoise(errorOf(best), comparison) ** 2 +
    (TIE.deviations * errorOf(best) ** 2) / Math.sqrt(readings) +
    TIE.least ** 2
  const model = names.find((name) => errorOf(name) ** 2 <= errorOf(best) ** 2 + margin) ?? best
  if (model !== best) return { model, reason: `it is simpler than ${modelNames[best]}, and predicts as well` }
  const isSwitch = comparison.holdOut.isMajorLoopOnly && comparison.branches?.hasJump
  if (isSwitch && model === 'preisach' && errorOf('two-branch') < MUCH_BETTER * errorOf(model))
    return {
      model: 'two-branch',
      reason: 'the device jumps, and Preisach, which would blur the jump, is not twice as good',
    }
  if (isPassedOver && errorOf('two-branch') < errorOf(model))
    return {
      model,
      reason: 'the loop switches gradually, so two branches would only retrace it and miss its minor loops',
    }
  const isBeaten = eligible.some((name) => errorOf(name) < errorOf(model))
  return {
    model,
    reason: isBeaten ? 'it alone predicts the cycles that do not turn right at a jump' : 'it predicts best',
  }
}

/** A model's error beyond the noise. A jump that moves from cycle to cycle is a switch all the same, so it is left out. */
function measureMisfit(model: ModelName, comparison: Comparison, { traces, range }: Measurements): number {
  const { branches, trials } = comparison
  const trial = trials[model]
  if (!trial) return Infinity
  if (model !== 'two-branch' || !branches) return beyondNoise(trial.error, comparison)
  if (isRetracing(comparison)) return Infinity
  if (!branches.hasJump) return beyondNoise(trial.error, comparison)
  const reach = 2 * (branches.thresholdSpread ?? 0) + 0.02 * width(range)
  const isClear = (t: number, k: number) =>
    [branches.thresholdLow, branches.thresholdHigh].every(
      (threshold) => Math.abs(traces[t].drive[k] - threshold) > reach,
    )
  // A cycle that turns right at a threshold is wrong from end to end, so the usual fold counts, and not the worst.
  const { count, folds } = comparison.holdOut
  const byFold = counting(0, count - 1).map((fold) =>
    measureError(traces, trial.heldOut, (t, k) => folds[t][k] === fold && isClear(t, k)),
  )
  const usual = median(byFold.filter(Number.isFinite))
  return beyondNoise(usual < trial.error ? usual : trial.error, comparison)
}

/** Whether a lone major loop leaves it open that the device is a Preisach one, though another model was chosen. */
export function isPreisachPlausible(model: ModelName, comparison: Comparison): boolean {
  const { trials, holdOut } = comparison
  const error = beyondNoise(trials.preisach!.error, comparison)
  const allowed = Math.min(POOR, MUCH_BETTER * (trials[model]?.error ?? Infinity) + TIE.least)
  return holdOut.isMajorLoopOnly && model !== 'preisach' && error <= allowed
}

const errorText = (trial?: Pick<Trial, 'error'>) =>
  trial ? formatNumber(trial.error, 2) : 'cannot be fitted'

/** A model's error beside those of the `others`. */
export function describeHeldOut(
  own: Pick<Trial, 'error'> | undefined,
  { unit, repeatedLoops }: HoldOut,
  trials: Comparison['trials'],
  others: ModelName[],
): string[] {
  const held = unit === 'cycles' ? 'whole cycles' : 'single readings of the one loop'
  const beside = others.map((name) => `${modelNames[name]} ${errorText(trials[name])}`).join('; ')
  return [
    `Held-out error (NRMSE): ${errorText(own)}, on ${held} that the fit did not see.${beside && ` Other models: ${beside}.`}`,
    ...(repeatedLoops
      ? [
          `The cycles repeat only ${repeatedLoops} different loops, so on other loops the error may be larger.`,
        ]
      : []),
  ]
}

export function weighEvidence(
  model: ModelName,
  comparison: Comparison,
  measurements: Measurements,
): FitEvidence {
  const { trials, holdOut } = comparison
  const names = Object.keys(modelNames) as ModelName[]
  const picked = pickModel(comparison, measurements)

  const describes = (name: ModelName) => measureMisfit(name, comparison, measurements) <= POOR
  const others = names.filter((name) => name !== model)
  const cause = isRetracing(comparison)
    ? 'Two branches only retrace its gradual loop, and the other models miss it'
    : `On held-out data even the best is off by ${errorText(trials[picked.model])} of the response's standard deviation`
  const verdict = names.some(describes)
    ? undefined
    : `No model describes this device. ${cause}. Any score or drive below is the model's, not the device's. Record the device's responses directly: export a drive, play it, and import the recording.`
  const statements = [
    `Model: ${modelNames[model]}${model === picked.model ? `, because ${picked.reason}` : `, as chosen. Auto would pick ${modelNames[picked.model]}`}.`,
    ...describeHeldOut(trials[model], holdOut, trials, others),
  ]
  // Where minor loops were measured, the held-out error has already shown what the missing lobe costs.
  const missesLobe =
    model === 'preisach' &&
    holdOut.isMajorLoopOnly &&
    crossesItself(measurements.traces, measurements.range, comparison.noise)
  const doubts = [
    !describes(model) &&
      model !== picked.model &&
      `The chosen model, ${modelNames[model]}, does not describe this device. Set device.model to "auto".`,
    missesLobe &&
      "The loop crosses itself, as a memristor's does. A Preisach model turns only one way, so it misses one lobe, and its minor loops and scores may be far off. Measure minor loops to test it, or record the device's responses directly.",
  ].filter((doubt): doubt is string => !verdict && typeof doubt === 'string')
  return {
    heldOutError: trials[model]?.error,
    isMajorLoopOnly: holdOut.isMajorLoopOnly,
    verdict,
    statements,
    doubts: [...measurements.doubts, ...doubts],
  }
}
