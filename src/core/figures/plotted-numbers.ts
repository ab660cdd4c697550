// The numbers that a figure shows, as a table.
import type { MaskScores, RunResults } from '../results/summary'
import { maskScoreTable, summaryTable, type Table, type TableValue } from '../results/tables'
import { FIRST_THRESHOLD_STEP } from '../study/measures'
import { RANGE_ENDS, referenceId } from '../study/references'
import { referencesOf } from '../study/score-columns'
import type { Figure, Mark, XY } from './figure'
import type { PlotPlan } from './plot-plan'
import { withoutScripts } from './tex-label'

/** The plan's metrics, and the ranges, errors and baselines that are drawn with them. */
function shownIds({ study }: RunResults, { metrics }: PlotPlan, hasReferences: boolean): string[] {
  const references = [...RANGE_ENDS, 'se' as const, ...(hasReferences ? referencesOf(study) : [])]
  return metrics.flatMap(({ id }) => [id, ...references.map((reference) => referenceId(reference, id))])
}

/** The rows of the summary that a plan shows. */
export function plottedSummary(results: RunResults, plan: PlotPlan, hasReferences = true): Table {
  const { columns, rows } = summaryTable(results)
  const ids = new Set<TableValue>(shownIds(results, plan, hasReferences))
  function* shown() {
    for (const row of rows)
      if (
        ids.has(row[results.axes.length]) &&
        plan.slices.every(({ axis, value }) => row[columns.indexOf(axis.parameter)] === value)
      )
        yield row
  }
  return { columns, rows: { [Symbol.iterator]: shown } }
}

/** The scores that a histogram counts, with the step by which it sorts them. */
export function plottedScores(results: RunResults, masks: MaskScores, plan: PlotPlan): Table {
  const ids = [...shownIds(results, plan, true), FIRST_THRESHOLD_STEP.id]
  return maskScoreTable({
    ...masks,
    scores: Object.fromEntries(Object.entries(masks.scores).filter(([id]) => ids.includes(id))),
  })
}

function pointsOf(mark: Mark): XY[] {
  if ('points' in mark) return mark.points.filter((at) => at !== null)
  if ('dots' in mark) return mark.dots.map(({ at }) => at)
  return 'boxes' in mark ? mark.boxes.map(({ from, to }) => [(from[0] + to[0]) / 2, to[1]]) : []
}

/** For plots that are no summary: a row for each point of a line, each dot, and the top of each bar. */
export function plottedMarks({ panels, legend }: Pick<Figure, 'panels' | 'legend'>): Table {
  const rows = panels.flatMap(({ key, x, ...panel }) =>
    [{ scale: panel.y, marks: panel.marks }, ...(panel.secondY ? [panel.secondY] : [])].flatMap(
      ({ scale, marks }) =>
        marks.flatMap((mark, m) => {
          // The cells of a confusion matrix are told by their counts, and their places by name.
          if ('counts' in mark)
            return mark.counts.map(({ at, count }) => [
              key,
              count,
              x.name,
              x.ticks![at[0]].label,
              scale.name,
              scale.ticks![at[1]].label,
            ])
          if (marks.some((other) => 'counts' in other)) return []

          const alike = legend.filter(({ color }) => 'color' in mark && color === mark.color)
          const entry = alike.find(
            ({ swatch }) => swatch === ('dots' in mark ? 'dot' : ('dash' in mark && mark.dash) || 'solid'),
          )
          const series =
            (entry ?? (alike.length === 1 ? alike[0] : undefined))?.name ?? `${mark.kind} ${m + 1}`
          return pointsOf(mark).map((at) => [
            key,
            series,
            withoutScripts(x.name),
            x.isDate ? new Date(at[0]).toISOString() : at[0],
            withoutScripts(scale.name),
            at[1],
          ])
        }),
    ),
  )
  return { columns: ['plot', 'series', 'xLabel', 'x', 'yLabel', 'y'], rows }
}
