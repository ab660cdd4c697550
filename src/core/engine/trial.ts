import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import type { Trial } from '../tasks/task-kind'
import { weightSolver } from './direct'
import { withScratch } from './kernels/runtime'
import type { Drivable, Reservoir } from './reservoirs/reservoir'
import { StateRows } from './state-rows'
import type { Workload } from './workload'

/** What a task gets that drives the reservoir itself. The study's rules keep recordings from such tasks. */
export function trialOf(
  study: Study,
  workload: Workload,
  reservoir: Reservoir,
): Trial & { usedSvd(): boolean } {
  let solved: { weights: number[][]; usedSvd: boolean } | undefined
  const solve = () => withScratch(() => weightSolver(new StateRows(workload, reservoir))(study.readout.ridge))
  return {
    reservoir: reservoir as Drivable,
    series: workload.series,
    test: workload.sections[1],
    steps: stepsOf(study),
    inputDelays: study.input.delays,
    stateDelays: study.readout.stateDelays,
    weights: () => (solved ??= solve()).weights,
    usedSvd: () => solved?.usedSvd ?? false,
  }
}
