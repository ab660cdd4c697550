import { withScratch } from '../base/kernels/runtime'
import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import type { Steppable, Training } from '../tasks/training'
import { weightSolver } from './direct'
import type { Reservoir } from './reservoirs/reservoir'
import { findSingularValues } from './singular-values'
import { StateRows } from './state-rows'
import type { Workload } from './workload'

/** The reservoir may be a recording, which cannot be stepped: the study's rules refuse the tasks that would try. */
export function prepareTraining(
  study: Study,
  workload: Workload,
  reservoir: Reservoir,
): Training & { usedSvd(): boolean } {
  let solved: { weights: number[][]; usedSvd: boolean } | undefined
  const rows = new StateRows(workload, reservoir)
  const weights = () => (solved ??= withScratch(() => weightSolver(rows)(study.readout.ridge))).weights
  return {
    reservoir: reservoir as Steppable,
    series: workload.series,
    train: workload.sections[0],
    test: workload.sections[1],
    steps: stepsOf(study),
    inputDelays: study.input.delays,
    stateDelays: study.readout.stateDelays,
    weights,
    predict: (section) => rows.predict(section, weights()),
    findSingularValues: (section) => findSingularValues(rows, section),
    usedSvd: () => solved?.usedSvd ?? false,
  }
}
