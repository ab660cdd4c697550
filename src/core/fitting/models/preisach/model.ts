// Relays in parallel (Preisach, 1935), written as a sum over play operators (Brokate and Sprekels, 1996):
//   I = level + Σᵣ gᵣ(pᵣ),   pᵣ ← min(max(pᵣ, V − r), V + r).
// Each gᵣ is a smooth staircase, so I is linear in the heights of the steps. Those are found by least squares, with a
// penalty on roughness, and with one sign for all r > 0.
import { preisachModel } from '../../../devices/everett'
import { withFilling } from '../../../devices/play-operators'
import { describeThresholdNoise } from '../../../devices/switching'
import { type MeasuredTrace, withLag } from '../../../measurements/traces'
import { defineModel } from '../../model'
import { playFrom } from '../../starts'
import { crossesItself } from '../curve/sides'
import { fitPreisach, type PreisachParameters, refitWithout, smoothFurther } from './fit-preisach'

const predict = ({ fit, timeConstant, starts }: PreisachParameters, traces: MeasuredTrace[]) =>
  withLag(traces, timeConstant).map((trace, t) => playFrom(preisachModel(fit), starts[t], trace))

export const preisach = defineModel<PreisachParameters>({
  id: 'preisach',
  names: { label: 'Preisach', short: 'Preisach', formal: 'a Preisach model [@preisach1935]' },
  fit: (training, whole) =>
    whole ? refitWithout(training.fold!, whole, training.range) : fitPreisach(training),
  predict,
  toDevice: ({ fit }) => ({ preisach: fit }),
  alternatives: (own) => [
    smoothFurther(own),
    ...(own.fit.alike ? [-1, 1] : []).map((filling) => ({ ...own, fit: withFilling(own.fit, filling) })),
  ],
  timeConstantOf: ({ timeConstant }) => timeConstant,
  // Where minor loops were measured, the held-out error has already shown what the missing lobe costs.
  review: (_, { traces, range, holdOut, noise }) =>
    holdOut.isMajorLoopOnly && crossesItself(traces, range, noise) ? [{ code: 'crosses-itself' }] : [],
  describeRule: (words) => ['The device started demagnetised.', ...describeThresholdNoise(words)],
})
