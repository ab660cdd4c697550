// A sum of capacities is only as complete as its list of targets.
import { counting } from '../base'
import type { RunMetric } from '../study/score-columns'
import { pointCount, studyAt } from '../study/sweep'
import { indexOfMetric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import type { RunResults } from './summary'

/** A last term above this still holds capacity. */
const HELD = 0.01

/** The ends of the sum at which the device still has capacity, at any point of the sweep. */
function findOpenEnds(results: RunResults): { words: string; path: string }[] {
  const { study, axes, metrics, spreadAt } = results
  const held = (scoringOf(study.task).cutOffs ?? []).filter(({ path }, c) => {
    const isSwept = axes.some(({ parameter }) => parameter === path)
    const cutOffAtPoint = (point: number) =>
      scoringOf((isSwept ? studyAt(study, axes, point) : study).task).cutOffs![c]
    const fixed = cutOffAtPoint(0)
    return counting(0, pointCount(axes) - 1).some((point) =>
      (isSwept ? cutOffAtPoint(point) : fixed).lastTerms.some(
        ({ id }) => (spreadAt(point, indexOfMetric(metrics, id))?.median ?? 0) > HELD,
      ),
    )
  })
  return held.map(({ name, at, path }) => ({
    words: axes.some(({ parameter }) => parameter === path) ? `the highest ${name}` : `${name} ${at}`,
    path,
  }))
}

const listed = (ends: { words: string }[]) => ends.map(({ words }) => words).join(' and ')

/** The run's metrics, with the total labelled if it is cut off. */
export function withCutOffLabels(results: RunResults): RunMetric[] {
  const ends = findOpenEnds(results)
  if (ends.length === 0) return results.metrics
  const { headline } = scoringOf(results.study.task)
  const label = `${headline.label}, cut off at ${listed(ends)}`
  return results.metrics.map((metric) =>
    metric.id === headline.id ? { ...metric, label, quantity: { ...metric.quantity, label } } : metric,
  )
}

export function describeCutOffs(results: RunResults): string[] {
  const ends = findOpenEnds(results)
  if (ends.length === 0) return []
  const { label } = scoringOf(results.study.task).headline
  return [
    `${label} is cut off at ${listed(ends)}, where there is still capacity. Raise ${ends.map(({ path }) => path).join(' and ')} to count more of it.`,
  ]
}
