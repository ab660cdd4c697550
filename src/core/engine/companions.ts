// What a study can compute beside its device's own scores: baselines, and measures of a mask.
import { deviceKindOf } from '../devices/registry'
import { twoBranchSchema } from '../devices/two-branch'
import type { Baseline } from '../results/metric-names'
import { spreadOf } from '../results/statistics'
import type { Study } from '../study/schema'
import { LARGEST_SETTING } from '../study/setting'
import { within } from '../tasks/series'
import type { Masking } from './drive'
import { driveAt, drivenDevice, maskingOf } from './masking'
import { groupFitter } from './point-group'
import type { Workload } from './workload'

/** The NMSE of each target at each of a group's points. */
export type BaselineFitter = (workload: Workload, realisation: number) => number[][]

/** I = V at a gain of 1. Only the ridge could tell one linear device from another. */
function linear(points: Study[]): BaselineFitter {
  const lines = { a1: 1, a2: 1, b1: 0, b2: 0, thresholdLow: -LARGEST_SETTING, thresholdHigh: LARGEST_SETTING }
  const device = twoBranchSchema.parse({ kind: 'two-branch', ...lines })
  const [first] = points
  const ridges = [...new Set(points.map(({ readout }) => readout.ridge))]
  const input = { ...first.input, offset: 0 }
  const fit = groupFitter(
    ridges.map((ridge) => ({ ...first, device, input, readout: { ...first.readout, ridge } })),
  )
  return (workload, realisation) => {
    const fits = fit(workload, maskingOf(first, realisation, 1))
    return points.map(({ readout }) => fits[ridges.indexOf(readout.ridge)].nmse)
  }
}

/** Predicts that each target stays as it is. */
function persistence(points: Study[]): BaselineFitter {
  return ({ series: { targets, present = [] }, sections: [, test], testSquares }) => {
    const nmse = present.map((values, t) => {
      const now = within(values, test)
      return (
        within(targets[t], test).reduce((sum, value, k) => sum + (value - now[k]) ** 2, 0) / testSquares[t]
      )
    })
    return points.map(() => nmse)
  }
}

export const baselineFitters: Record<Baseline, (points: Study[]) => BaselineFitter> = { linear, persistence }

/** The first mask step at or past a threshold, or M if there is none: its median over the test section, rounded down. */
export function firstThresholdStep(
  study: Study,
  { series, sections: [, test] }: Workload,
  masking: Masking,
): number {
  const device = drivenDevice(study)
  const { thresholdLow, thresholdHigh } = deviceKindOf(device).loop(device)
  const steps = new Float64Array(test.count).map((_, k) => {
    let step = 0
    for (; step < study.input.maskLength; step++) {
      const v = driveAt(masking, series.inputs, test.first + k, step)
      if (v <= thresholdLow || v >= thresholdHigh) break
    }
    return step
  })
  return Math.floor(spreadOf(steps).median)
}
