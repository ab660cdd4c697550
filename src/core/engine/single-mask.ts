import type { MaskDetail } from '../results/mask-detail'
import type { Study } from '../study/schema'
import { scoringOf, taskKindOf } from '../tasks/registry'
import { within, type Section, type Series } from '../tasks/series'
import type { Trial } from '../tasks/task-kind'
import { requireFinite } from './direct'
import { doubles } from './kernels/runtime'
import { reservoirOf } from './reservoirs/of-study'
import { StateRows } from './state-rows'
import { trialOf } from './trial'
import { loadWorkload } from './workload'

/** One mask at one point, in the detail that a run does not keep. It lasts until another workload is loaded. */
export class SingleMask {
  readonly trial: Trial
  private readonly rows: StateRows

  constructor(
    readonly study: Study,
    readonly series: Series,
    readonly realisation: number,
  ) {
    const workload = loadWorkload(series, study.split, study.readout.stateDelays)
    const reservoir = reservoirOf(study, workload, realisation)
    this.rows = new StateRows(workload, reservoir)
    this.trial = trialOf(study, workload, reservoir)
  }

  /** Visits the rows of the state matrix. A row is valid only during its visit. */
  forEachRow(section: Section, visit: (row: Float64Array, sample: number) => void): void {
    const { width, features } = this.rows
    let sample = section.first
    this.rows.forEachBlock(section, (block, count) => {
      for (let k = 0; k < count; k++) visit(doubles(block + k * width * 8, features), sample++)
    })
  }

  predict(section: Section): Float64Array[] {
    const weights = this.trial.weights()
    const predictions = weights.map(() => new Float64Array(section.count))
    this.forEachRow(section, (row, sample) =>
      weights.forEach((vector, t) => {
        let sum = 0
        for (let j = 0; j < row.length; j++) sum += row[j] * vector[j]
        predictions[t][sample - section.first] = sum
      }),
    )
    return predictions
  }

  detail(): MaskDetail {
    const {
      study: { task },
      trial,
    } = this
    const kind = taskKindOf(task)
    const predictions = this.predict(trial.test)
    const targets = this.series.targets.map((values) => within(values, trial.test).slice())
    const nmse = targets.map(
      (values, t) =>
        values.reduce((sum, value, k) => sum + (value - predictions[t][k]) ** 2, 0) /
        this.rows.workload.testSquares[t],
    )
    return {
      realisation: this.realisation,
      firstSample: trial.test.first,
      inputs: this.series.inputs.map((values) => within(values, trial.test).slice()),
      targetNames: kind.targetNames(task),
      targets,
      predictions,
      weights: trial.weights(),
      scores: kind.score?.(task, trial) ?? scoringOf(task).scores(requireFinite(nmse)),
      freeRun: kind.freeRun?.(task, trial),
    }
  }
}
