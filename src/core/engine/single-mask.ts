import { deviceKindOf } from '../devices/registry'
import type { MaskDetail, Trace } from '../results/mask-detail'
import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'
import { within, type Section, type Series } from '../tasks/series'
import { requireFinite, weightSolver } from './direct'
import { branchPatterns, driveOf, type Drive } from './drive'
import { doubles, integers, withScratch } from './kernels/runtime'
import { driveAt, drivenDevice, maskingOf } from './masking'
import { StateRows } from './state-rows'
import { loadWorkload, type Workload } from './workload'

const TRACE_STEPS = 240
const MOST_TRACE_SAMPLES = 4

/** One mask at one point, in the detail that a run does not keep. */
export class SingleMask {
  constructor(
    readonly study: Study,
    readonly series: Series,
    readonly realisation: number,
  ) {}

  /** Visits the rows of the state matrix. A row is valid only during its visit. */
  forEachRow(section: Section, visit: (row: Float64Array, sample: number) => void): void {
    this.withRows((rows) => {
      let sample = section.first
      rows.forEachBlock(section, (block, count) => {
        for (let k = 0; k < count; k++) visit(doubles(block + k * rows.width * 8, rows.features), sample++)
      })
    })
  }

  weights(): number[][] {
    return this.withRows((rows) => weightSolver(rows)(this.study.readout.ridge).weights)
  }

  predict(weights: number[][], section: Section): Float64Array[] {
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
      sections: [, test],
      testSquares,
    } = this.workload
    const kind = taskKindOf(this.study.task)
    const weights = this.weights()
    const predictions = this.predict(weights, test)
    const targets = this.series.targets.map((values) => within(values, test).slice())
    const nmse = targets.map(
      (values, t) =>
        values.reduce((sum, value, k) => sum + (value - predictions[t][k]) ** 2, 0) / testSquares[t],
    )
    requireFinite(nmse)
    return {
      realisation: this.realisation,
      firstSample: test.first,
      inputs: this.series.inputs.map((values) => within(values, test).slice()),
      targetNames: kind.targetNames(this.study.task),
      targets,
      predictions,
      weights,
      scores: kind.scoring.scores(nmse),
    }
  }

  /** The first few samples of the test section. */
  trace(): Trace {
    const { maskLength, offset } = this.study.input
    const [, { first, count: available }] = this.workload.sections
    const count = Math.min(available, MOST_TRACE_SAMPLES, Math.max(2, Math.round(TRACE_STEPS / maskLength)))
    const device = drivenDevice(this.study)
    const loop = deviceKindOf(device).loop(device)
    const trace: Trace = { maskLength, drive: [], response: [], branches: [] }
    this.withRows((_, drive) => {
      const bits = integers(branchPatterns(drive, loop, first, first + count), count * drive.words * 2)
      for (let k = 0; k < count; k++)
        for (let m = 0; m < maskLength; m++) {
          const v = driveAt(drive, this.series.inputs, first + k, m)
          const branch = (bits[k * drive.words * 2 + (m >> 5)] >> (m & 31)) & 1 ? 1 : 2
          trace.drive.push(v + offset)
          trace.branches.push(branch)
          trace.response.push(loop.respond(branch, v))
        }
    })
    return trace
  }

  private get workload(): Workload {
    return loadWorkload(this.series, this.study.split, this.study.readout.stateDelays)
  }

  private withRows<T>(work: (rows: StateRows, drive: Drive) => T): T {
    const { workload, study } = this
    return withScratch(() => {
      const drive = driveOf(workload, maskingOf(study, this.realisation))
      return work(new StateRows(workload, drive, drivenDevice(study)), drive)
    })
  }
}
