import { type Section, squaredDistance, within } from '../base'
import type { Study } from '../study/schema'
import { scoringOf, taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import type { Confusion, FreeRun, Spectra, Training } from '../tasks/training'
import { requireFinite } from './direct'
import { prepareReservoir } from './reservoirs/build-reservoir'
import { StateRows } from './state-rows'
import { prepareTraining } from './training'
import { loadWorkload } from './workload'

/** One training in full. Series cover the test section, with one array per variable. */
export interface MaskDetail {
  realisation: number
  firstSample: number
  inputs: Float64Array[]
  targetNames: string[]
  targets: Float64Array[]
  predictions: Float64Array[]
  /** Per target: a weight for each response, then the bias. */
  weights: number[][]
  /** In the order of the task's metrics. */
  scores: number[]
  freeRun?: FreeRun
  confusion?: Confusion
  spectra?: Spectra
}

/** One mask at one point, in the detail that a run does not keep. It lasts until another workload is loaded. */
export class SingleMask {
  /** Those that have names, and so are shown. */
  readonly targets: Float64Array[]
  private readonly training: Training
  readonly rows: StateRows

  constructor(
    readonly study: Study,
    readonly series: Series,
    readonly realisation: number,
  ) {
    const workload = loadWorkload(series, study.split, study.readout.stateDelays)
    const reservoir = prepareReservoir(study)(workload, realisation)
    this.rows = new StateRows(workload, reservoir)
    this.training = prepareTraining(study, workload, reservoir)
    this.targets = series.targets.slice(0, taskKindOf(study.task).targetNames(study.task).length)
  }

  weights(): number[][] {
    return this.training.weights().slice(0, this.targets.length)
  }

  predict(section: Section): Float64Array[] {
    return this.rows.predict(section, this.weights())
  }

  evaluate(): MaskDetail {
    const {
      study: { task },
      training,
    } = this
    const kind = taskKindOf(task)
    const predictions = training.predict(training.test)
    const targets = this.series.targets.map((values) => within(values, training.test).slice())
    const counted = (values: Float64Array) =>
      values.filter((_, k) => !this.series.omitted?.[training.test.first + k])
    const nmse = targets.map(
      (values, t) =>
        squaredDistance(counted(values), counted(predictions[t])) / this.rows.workload.testSquares[t],
    )
    return {
      realisation: this.realisation,
      firstSample: training.test.first,
      inputs: this.series.inputs.map((values) => within(values, training.test).slice()),
      targetNames: kind.targetNames(task),
      targets: targets.slice(0, this.targets.length),
      predictions: predictions.slice(0, this.targets.length),
      weights: this.weights(),
      scores: kind.score?.(task, training) ?? scoringOf(task).scores(requireFinite(nmse)),
      freeRun: kind.freeRun?.(task, training),
      confusion: kind.confusion?.(task, training),
      spectra: kind.spectra?.(task, training),
    }
  }
}
