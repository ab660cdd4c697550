// The scores that a model expects of one playing of one drive.
import { extentOf } from '../base'
import { computeScores } from '../engine/evaluator'
import type { SeriesCache } from '../engine/series-cache'
import { hasRivals } from '../results/plausible-range'
import { rangeAt, summarise } from '../results/summary'
import type { Study } from '../study/schema'
import { metricsOf } from '../tasks/registry'
import { withFixedMask } from './drive-study'
import type { Prediction } from './scores'

/** Hardware draws its own noise. The extremes of so many draws hold nine playings in ten. */
export const NOISE_DRAWS = 20

/**
 * Of a drive's study. The range is the plausible one, widened by how far other draws of the noise move the score.
 * `averagedRows` readings in each step lower the noise by up to their square root, and the range allows for that too.
 */
export function predictScores(study: Study, series: SeriesCache, averagedRows = 1): Prediction[] {
  const bare = { ...study, baselines: [], realisations: 1 }
  const metrics = metricsOf(study.task)
  const scoresWith = (noise: number) =>
    summarise(
      computeScores(
        { ...bare, readout: { ...study.readout, noise }, measures: hasRivals(study) ? ['range'] : [] },
        series,
      ),
    )
  const own = scoresWith(study.readout.noise)
  const quieter = averagedRows > 1 ? scoresWith(study.readout.noise / Math.sqrt(averagedRows)) : own
  const draws =
    hasRivals(study) &&
    computeScores({ ...withFixedMask(bare, 0), measures: [], realisations: NOISE_DRAWS }, series)
  return metrics.map(({ id, label }, m) => {
    const predicted = own.spreadAt(0, m)?.median ?? NaN
    const ends = [own, quieter].flatMap((scores) => rangeAt(scores, 0, id) ?? [])
    if (!draws || ends.length === 0) return { metric: id, label, predicted }
    const [[low, high], [least, most]] = [extentOf(ends), extentOf(draws.scores(0, m))]
    return { metric: id, label, predicted, range: [low + least - predicted, high + most - predicted] }
  })
}
