// A device that relaxes or creeps. devices/dynamic.ts has the equations, and docs/measured-loops.md the method.
import { dependsOnTime, dynamicModel } from '../../../devices/dynamic'
import { withLag } from '../../../measurements/traces'
import { defineModel } from '../../model'
import { findStart, playFrom } from '../../starts'
import { type DynamicParameters, fitDynamic, refitFold, STARTS } from './fit-dynamic'

export const dynamic = defineModel<DynamicParameters>({
  id: 'dynamic',
  names: { label: 'Dynamic', short: 'the dynamic model', formal: 'a dynamic model' },
  fit: (training, whole) => ({
    ...(whole ? refitFold(training, whole) : fitDynamic(training)),
    timeConstant: training.timeConstant,
  }),
  maySkipFolds: true,
  predict({ fit, timeConstant }, traces) {
    const model = dynamicModel(fit)
    return withLag(traces, timeConstant).map((trace) =>
      playFrom(model, findStart(model, trace, STARTS), trace),
    )
  },
  toDevice: ({ fit }) => ({ dynamic: fit }),
  alternatives: (own) => own.others.map((fit) => ({ ...own, fit })),
  timeConstantOf: ({ timeConstant = 0 }) => timeConstant,
  retraces: ({ fit }, { holdOut }) => holdOut.isMajorLoopOnly && !dependsOnTime(fit),
  review: (_, { holdOut }) => (holdOut.hasSeveralRates ? [] : [{ code: 'rate-untested' }]),
})
