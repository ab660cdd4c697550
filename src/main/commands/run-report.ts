// What `run`, `score` and `export` report of a run with --json.
import { resolve } from 'node:path'
import { counting } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import type { ScoreTable } from '../../core/engine/score-table'
import { summarise, summaryRows } from '../../core/results/summary'
import type { Project } from '../project/project'
import { STANDARD_OUTPUT, studyAsSeenFrom } from './output'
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

/** Where a run's data files are: in the project that keeps it, or else where they were read. */
type Home = { project: Project; runId: string } | { files: { path: string }[] }

export function reportRun(table: ScoreTable, findings: string[], home: Home, perMask?: boolean): void {
  const paths =
    'files' in home
      ? home.files.map(({ path }) => path)
      : dataFilesOf(table.study).map(({ file }) => resolve(home.project.folder, file))
  report({
    runId: 'runId' in home ? home.runId : undefined,
    study: studyAsSeenFrom(STANDARD_OUTPUT, table.study, paths),
    axes: table.axes.map(({ parameter, values }) => ({ parameter, values })),
    summary: summaryRows(summarise(table)),
    scores: perMask ? scoresByMetric(table) : undefined,
    findings,
  })
}
