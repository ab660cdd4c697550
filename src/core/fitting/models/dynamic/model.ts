// A device that relaxes or creeps. devices/dynamic.ts has the equations, and docs/measured-loops.md the method.
import { applicable, formatNumber } from '../../../base'
import { dependsOnTime, dynamicModel } from '../../../devices/dynamic'
import type { Finding } from '../../../devices/evidence'
import { findRowDuration, type MeasuredTrace, withLag } from '../../../measurements/traces'
import { defineModel } from '../../model'
import { playFrom } from '../../starts'
import { type DynamicParameters, findDynamicStart, fitDynamic, refitFold } from './fit-dynamic'

const TRAVEL = 'the distance that the drive had travelled'

export const dynamic = defineModel<DynamicParameters>({
  id: 'dynamic',
  names: { label: 'Dynamic', short: 'the dynamic model', formal: 'a dynamic model' },
  fit: (training, whole) => ({
    ...(whole ? refitFold(training, whole) : fitDynamic(training)),
    timeConstant: training.timeConstant,
  }),
  maySkipFolds: true,
  predict({ fit, timeConstant, starts }, traces) {
    const model = dynamicModel(fit)
    // Of many records, the fit saw only some.
    const startOf = (trace: MeasuredTrace, t: number) =>
      starts.length === traces.length ? starts[t] : findDynamicStart(fit, trace)
    return withLag(traces, timeConstant).map((trace, t) => playFrom(model, startOf(trace, t), trace))
  },
  toDevice: ({ fit }) => ({ dynamic: fit }),
  alternatives: (own) => own.others.map((fit) => ({ ...own, fit })),
  timeConstantOf: ({ timeConstant = 0 }) => timeConstant,
  retraces: ({ fit }, { holdOut }) => holdOut.isMajorLoopOnly && !dependsOnTime(fit),
  review: ({ fit }, { holdOut, traces }) =>
    applicable<Finding>([
      dependsOnTime(fit) && { code: 'relaxes', rowDuration: findRowDuration(traces) && fit.rowDuration },
      !holdOut.hasSeveralRates && { code: 'rate-untested' },
    ]),
  describeRule({ isUsed, value }, device) {
    const { states, rowDuration } = device.dynamic!
    const timed = states.filter(({ clock }) => clock === 'time').length
    const clocks =
      timed === 0
        ? TRAVEL
        : timed === states.length
          ? 'the time'
          : `the time for ${timed} of them, and otherwise ${TRAVEL}`
    const duration = isUsed('input.stepDuration')
      ? value('input.stepDuration')
      : `$${formatNumber(rowDuration)}$`
    return applicable([
      `The model's response was $c(V) + ∑ⱼ bⱼ(V)qⱼ$, with ${states.length} state ${states.length === 1 ? 'variable' : 'variables'} $qⱼ$ that followed $dqⱼ/ds = rⱼ(V)(gⱼ(V) − qⱼ)$, where $s$ was ${clocks}.`,
      'The functions $c$, $bⱼ$, $gⱼ$ and the logarithm of $rⱼ$ were Chebyshev series.',
      timed > 0 &&
        `A mask step lasted ${duration}, in the measurements' unit of time, or in rows if they had no times.`,
    ])
  },
})
