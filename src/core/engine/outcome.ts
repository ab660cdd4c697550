// A task's scores from outputs that were held out, and how far they would move with other test samples.
import { counting, type Fold, squaredDeviations, unlessRefused } from '../base'
import { streams, uniformRow } from '../base/random'
import { guardOf } from '../study/folds'
import { BOOTSTRAP } from '../study/measures'
import type { Study } from '../study/schema'
import { spansOf } from '../tasks/file-origin'
import { byRecording, inBlocks, listSamples } from '../tasks/folds'
import { type Block, type Judge, judgeErrors } from '../tasks/judging'
import { scoringOf, taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import { requireFinite } from './direct'
import type { HeldOut } from './held-out'

function gather(values: Float64Array, samples: number[], first = 0): Float64Array {
  const gathered = new Float64Array(samples.length)
  for (let k = 0; k < samples.length; k++) gathered[k] = values[samples[k] - first]
  return gathered
}

export class Outcome {
  /** The samples of each block, in the order of the series. */
  private readonly blocks: number[][]
  private readonly judge: Judge

  /** Of all folds, or of those that are given. */
  constructor(
    private readonly study: Study,
    private readonly series: Series,
    private readonly heldOut: Omit<HeldOut, 'choices' | 'usedSvd'>,
    folds: Fold[] = heldOut.folds,
  ) {
    const { task } = study
    const kind = taskKindOf(task)
    const samples = folds.flatMap(([, test]) => listSamples(test, series)).sort((a, b) => a - b)
    const recordings = byRecording(samples, series).sort((a, b) => a[0] - b[0])
    const { fewestBlocks, mostBlocks, shortestBlock } = BOOTSTRAP
    const fitting = Math.floor(samples.length / Math.max(shortestBlock, guardOf(study)))
    this.blocks =
      recordings.length >= fewestBlocks || kind.decidesByRecording?.(task)
        ? recordings
        : inBlocks(samples, Math.min(samples.length, mostBlocks, Math.max(fewestBlocks, fitting)))
    this.judge =
      kind.judge?.(task, [...this.eachBlock()]) ??
      judgeErrors(this.eachBlock(), {
        scoring: scoringOf(task),
        targetSpans: spansOf(series.origin),
        isPooled: folds.length > 1,
      })
  }

  /** One at a time, since all together would double the memory of a task with many targets. */
  *eachBlock(): Generator<Block> {
    const { outputs, first } = this.heldOut
    for (const samples of this.blocks)
      yield {
        targets: this.series.targets.map((values) => gather(values, samples)),
        outputs: outputs.map((values) => gather(values, samples, first)),
      }
  }

  scores(): number[] {
    return requireFinite(this.judge([...this.blocks.keys()]))
  }

  /** By a block bootstrap. Neighbouring errors are alike, so they are drawn together. */
  standardErrors(): number[] {
    const count = this.blocks.length
    const resampled = counting(1, BOOTSTRAP.resamples).map((row) => {
      const draws = uniformRow(this.study.seed, streams.bootstrap, 0, row, count)
      // A resample may hold only one class.
      return unlessRefused(() =>
        this.judge(Array.from(draws, (draw) => Math.floor(((draw + 1) / 2) * count))),
      )
    })
    return scoringOf(this.study.task).metrics.map((_, m) => {
      const scores = resampled.map((own) => own?.[m] ?? NaN).filter(Number.isFinite)
      // A bootstrap of few blocks is too narrow by the last factor.
      return Math.sqrt((squaredDeviations(scores) / (scores.length - 1)) * (count / (count - 1)))
    })
  }
}
