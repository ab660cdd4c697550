import { counting, formatList, formatScore, formatSetting, highest } from '../base'
import { type RunResults, spreadsOf } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import { pointCount, valuesAt } from '../study/sweep'
import type { Metric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { planPlots } from './plot-plan'

/** The first metric that was chosen for the figure, or else the one that sums the task up. */
function judgedMetric(results: RunResults, settings: FigureSettings): Metric {
  const [first] = planPlots(results, settings).metrics
  return settings.metrics?.includes(first.id) ? first : scoringOf(results.study.task).headline
}

/** The pick of a search, or else the point of the figure with the best median. */
export function findBestPoint(results: RunResults, settings: FigureSettings): number {
  if (results.pick) return results.pick.point
  const [{ slices }, metric] = [planPlots(results, settings), judgedMetric(results, settings)]
  const spreads = spreadsOf(results, metric.id)
  const isShown = (point: number) =>
    slices.every(({ axis, value }) => valuesAt(results.axes, point)[results.axes.indexOf(axis)] === value)
  return highest(counting(0, pointCount(results.axes) - 1).filter(isShown), (point) => {
    const median = spreads[point]?.median
    return median === undefined ? -Infinity : metric.isMoreBetter ? median : -median
  })
}

/** The score at that point, as a sentence. Nothing after a search, whose finding says it better. */
export function describeBestPoint(results: RunResults, settings: FigureSettings): string[] {
  const [point, metric] = [findBestPoint(results, settings), judgedMetric(results, settings)]
  const spread = spreadsOf(results, metric.id)[point]
  if (results.pick || !spread) return []
  const place = valuesAt(results.axes, point).map(
    (value, a) => `${results.axes[a].label} = ${formatSetting(value)}`,
  )
  const best = ` at ${formatList(place)}. That is the best median on the test section among the points shown, and so a little optimistic`
  return [`${metric.label}: ${formatScore(spread)}${pointCount(results.axes) > 1 ? best : ''}.`]
}
