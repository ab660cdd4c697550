import { InputError, sum } from '../base'
import { studyAt } from '../study/sweep'
import { Evaluator } from './evaluator'
import { groupPoints, roughMillisecondsPerMask } from './plan'
import type { ScoreTable } from './score-table'
import type { SeriesCache } from './series-cache'

const PROBED_GROUPS = 4
/** A training that is thought to take longer is not tried. */
const LONGEST_PROBE_MILLISECONDS = 60
const PROBE_MILLISECONDS = 40

/** A training that fails, as in a network that diverges, must not keep the form from showing its warnings. */
function canTrain(evaluator: Evaluator, points: number[]): boolean {
  try {
    return evaluator.evaluate({ points, realisations: [0] }).length > 0
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

/** In seconds on one core. Times a few trainings across the sweep, and scales the planner's rough costs to match. */
export function estimateRunTime(table: ScoreTable, cache: SeriesCache): number {
  const groups = groupPoints(table).map((points) => ({
    points,
    masks: table.realisationsAt(points[0]),
    cost: roughMillisecondsPerMask(studyAt(table.study, table.axes, points[0]), points.length),
  }))
  const cheap = groups.filter(({ cost }) => cost < LONGEST_PROBE_MILLISECONDS)
  const count = Math.min(PROBED_GROUPS, cheap.length)
  const probes = Array.from(
    { length: count },
    (_, i) => cheap[Math.floor(((i + 0.5) * cheap.length) / count)],
  )
  const evaluator = new Evaluator(table.study, cache)
  let [measured, expected] = [0, 0]
  for (const { points, cost } of probes) {
    // The first training also prepares the series, which a run does only once.
    if (!canTrain(evaluator, points)) continue
    const start = performance.now()
    let masks = 0
    while (performance.now() - start < PROBE_MILLISECONDS)
      evaluator.evaluate({ points, realisations: [++masks] })
    measured += (performance.now() - start) / masks
    expected += cost
  }
  return (sum(groups.map(({ cost, masks }) => cost * masks)) * (measured / expected || 1)) / 1000
}
