import { once, type Section, sectionsOf, trainedSection, unlessRefused, within, withValue } from '../base'
import type { Study } from '../study/schema'
import { clockOf, forecastInFileUnits, type SampleTimes } from '../tasks/file-origin'
import { listSamples } from '../tasks/folds'
import { taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import type { Confusion, FreeRun, Spectra, Training } from '../tasks/training'
import { type Candidate, choose, foldsWithin, type HeldOut, predictHeldOut } from './held-out'
import { Outcome } from './outcome'
import { deviceCandidate } from './scorers'
import { StateRows } from './state-rows'
import { prepareTraining } from './training'
import { loadWorkload, type Workload } from './workload'

/**
 * One training in full. Series cover the test section, or those of all folds, with one array per variable. The targets and
 * predictions of a file's forecast are in the file's units.
 */
export interface MaskDetail {
  realisation: number
  /** For a file's forecast, the first that is predicted. */
  firstSample: number
  /** Of every sample, if they are a file's that has times. */
  clock?: SampleTimes
  isRescaled?: boolean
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
  /** Of the readout that is trained on the training section, or with folds on all their samples. */
  readonly rows: StateRows
  private readonly training: Training
  private readonly workload: Workload
  private readonly device: Candidate
  private predicted?: HeldOut

  constructor(
    readonly study: Study,
    readonly series: Series,
    readonly realisation: number,
  ) {
    const { split, readout, task } = study
    this.device = deviceCandidate(study, realisation)
    this.workload = loadWorkload(series, split, readout.stateDelays)
    const whole: Workload = { ...this.workload, sections: [trainedSection(split), sectionsOf(split)[1]] }
    const { ridge } = choose(study, whole, [this.device])
    const reservoir = this.device.build(whole)
    this.rows = new StateRows(whole, reservoir)
    this.training = prepareTraining(withValue(study, 'readout.ridge', ridge), whole, reservoir)
    this.targets = series.targets.slice(0, taskKindOf(task).targetNames(task).length)
  }

  private get ofFolds(): HeldOut {
    return (this.predicted ??= predictHeldOut(this.study, this.workload, [this.device]))
  }

  /** Training and test, or else the test of each fold. */
  namedSections(): (Section & { name: string })[] {
    const folds = foldsWithin(this.study, this.workload)
    return this.study.split.folds
      ? folds.map(([, test], f) => ({ ...test, name: `fold${f + 1}` }))
      : folds[0].map((section, s) => ({ ...section, name: s === 0 ? 'train' : 'test' }))
  }

  weights(): number[][] {
    return this.training.weights().slice(0, this.targets.length)
  }

  /** With folds, each sample by the readout that was not trained on it. */
  predict(section: Section): Float64Array[] {
    if (!this.study.split.folds) return this.rows.predict(section, this.weights())
    const { outputs, first } = this.ofFolds
    const own = { first: section.first - first, count: section.count }
    return outputs.slice(0, this.targets.length).map((values) => within(values, own))
  }

  /** A fold by itself may have no score, as when it holds only one class. */
  scoreFolds(): { ridge: number; scores?: number[] }[] {
    const { study, series, ofFolds } = this
    return ofFolds.folds.map((fold, f) => ({
      ridge: ofFolds.choices[f].ridge,
      scores:
        listSamples(fold[1], series).length > 1
          ? unlessRefused(() => new Outcome(study, series, ofFolds, [fold]).scores())
          : undefined,
    }))
  }

  evaluate(): MaskDetail {
    const { study, series, training } = this
    const { test } = training
    const heldOut = study.split.folds
      ? this.ofFolds
      : { folds: [this.workload.sections], outputs: training.predict(test), first: test.first }
    const [{ task }, { outputs, first }] = [study, heldOut]
    const kind = taskKindOf(task)
    const outcome = once(() => new Outcome(study, series, heldOut))
    const tested = (values: Float64Array) => within(values, { first, count: outputs[0].length }).slice()
    const { origin, isRescaled } = series
    const predictions = outputs.slice(0, this.targets.length)
    return {
      realisation: this.realisation,
      ...(origin
        ? { ...forecastInFileUnits(origin, first, predictions), clock: clockOf(origin) }
        : { firstSample: first, targets: this.targets.map(tested), predictions, isRescaled }),
      inputs: series.inputs.map(tested),
      targetNames: kind.targetNames(task),
      weights: this.weights(),
      scores: kind.score?.(task, training) ?? outcome().scores(),
      freeRun: kind.freeRun?.(task, training),
      confusion: kind.confusion?.(task, [...outcome().eachBlock()]),
      spectra: kind.spectra?.(task, training),
    }
  }
}
