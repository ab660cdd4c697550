// Which model to use, and whether it describes the device. docs/measured-loops.md gives the rules.
import { applicable, highest } from '../base'
import type { Finding } from '../devices/evidence'
import { type Comparison, trialOf } from './compare'
import type { FitModel, Trial } from './model'
import { twoBranch } from './models/two-branch/model'

/** The most NRMSE, beyond the noise, of a model that describes a device. It then leaves out 2% of the variance. */
export const POOR = 0.15
/** Models tie within this share of the squared error, and so many deviations of chance. */
const TIE = { share: 0.2, deviations: 2 }
/** Errors also hinge on chance, such as where each cycle happens to jump. Only a factor this large rules a model out. */
export const MUCH_BETTER = 2

export const beyondNoise = (error: number, noiseError: number) =>
  Math.sqrt(Math.max(0, error ** 2 - noiseError ** 2))

export function describesDevice(trial: Trial, { training, noiseError }: Comparison): boolean {
  const misfit = trial.model.misfitOf?.(trial, training) ?? trial.error
  return beyondNoise(misfit, noiseError) <= POOR
}

const isRetracing = ({ model, parameters }: Trial, { training }: Comparison) =>
  model.retraces?.(parameters, training) === true

/** Whether a trial predicts as well as the `best`, or better. */
export function isTied({ error }: Trial, best: Trial, { noiseError, readings }: Comparison): boolean {
  const share = TIE.share + TIE.deviations / Math.sqrt(readings)
  return error ** 2 <= best.error ** 2 + share * Math.max(best.error, noiseError) ** 2
}

export function pickModel(comparison: Comparison): Finding & { code: 'picked' } {
  const { trials, training } = comparison
  const branches = trialOf(comparison, twoBranch)
  const isTested = (trial: Trial) => !isRetracing(trial, comparison)
  const isAnyBorneOut = trials.some((trial) => isTested(trial) && describesDevice(trial, comparison))
  const eligible = isAnyBorneOut ? trials.filter(isTested) : trials
  const describing = eligible.filter((trial) => describesDevice(trial, comparison))
  const rivals = describing.length > 0 ? describing : eligible
  const best = highest(rivals, ({ error }) => -error)
  const simplest = rivals.find((trial) => isTied(trial, best, comparison)) ?? best
  const picked = { code: 'picked', model: simplest.model.id, best: best.model.id } as const
  if (simplest !== best) return { ...picked, reason: 'simpler' }
  const isSwitch = training.holdOut.isMajorLoopOnly && branches?.parameters.hasJump
  if (isSwitch && best !== branches && branches.error < MUCH_BETTER * best.error)
    return { ...picked, model: twoBranch.id, reason: 'jumps' }
  const hasLessError = ({ error }: Trial) => error < best.error
  if (eligible.some(hasLessError)) return { ...picked, reason: 'describes' }
  return { ...picked, reason: trials.some(hasLessError) ? 'gradual' : 'best' }
}

/** Why this is the model, and whether it or any other describes the device. */
export function reviewChoice({ id: model }: FitModel, comparison: Comparison): Finding[] {
  const picked = pickModel(comparison)
  const describing = comparison.trials.filter((trial) => describesDevice(trial, comparison))
  const isWrong = model !== picked.model && describing.every((trial) => trial.model.id !== model)
  const best = comparison.trials.find((trial) => trial.model.id === picked.model)!
  return applicable<Finding>([
    model === picked.model ? picked : { code: 'overruled', model, picked: picked.model },
    describing.length === 0 && {
      code: 'no-model-fits',
      error: best.error,
      isRetraced: isRetracing(best, comparison),
    },
    describing.length > 0 && isWrong && { code: 'wrong-model', model },
  ])
}
