// What `run`, `score` and `export` report of a run with --json.
import { counting } from '../../core/base'
import type { ScoreTable } from '../../core/engine/score-table'
import { summarise, summaryRows } from '../../core/results/summary'
import { report } from './report'

type Nested = number[] | Nested[]

/** Each metric's scores, with a level for each swept setting and then one for the masks. */
function* scoresByMetric(table: ScoreTable) {
  const { axes, metrics, points } = table
  const most = counting(0, points - 1).reduce((at, point) => Math.max(at, table.realisationsAt(point)), 0)
  const masks = counting(0, most - 1)
  const nest = (metric: number, axis = 0, point = 0): Nested =>
    axis === axes.length
      ? masks.map((mask) => table.scoreOf(point, mask, metric))
      : axes[axis].values.map((_, at, { length }) => nest(metric, axis + 1, point * length + at))
  for (const [metric, { id }] of metrics.entries()) yield { metric: id, values: nest(metric) }
}

/** `runId` is that of a run which a project keeps. */
export function reportRun(
  table: ScoreTable,
  findings: string[],
  { runId, perMask }: { runId?: string; perMask?: boolean },
): void {
  report({
    runId,
    study: table.study,
    axes: table.axes.map(({ parameter, values }) => ({ parameter, values })),
    summary: summaryRows(summarise(table)),
    scores: perMask ? scoresByMetric(table) : undefined,
    findings,
  })
}
