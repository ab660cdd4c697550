import { readTable } from '../../src/core/data/read'
import { Evaluator } from '../../src/core/engine/evaluator'
import { planUnits } from '../../src/core/engine/plan'
import { ScoreTable } from '../../src/core/engine/score-table'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { summarise } from '../../src/core/results/summary'
import { resolveStudy } from '../../src/core/study/resolve'

export function runStudy(draft, data = undefined) {
  const study = resolveStudy(draft, data)
  const table = new ScoreTable(study)
  const evaluator = new Evaluator(study, new SeriesCache(data))
  for (const unit of planUnits(table)) table.add(evaluator.evaluate(unit))
  return table
}

/** The median of each metric, by name, for a study with no sweep. */
export function medians(draft, data = undefined) {
  const { metrics, spreadAt } = summarise(runStudy(draft, data))
  return Object.fromEntries(metrics.map((metric, m) => [metric.id, spreadAt(0, m)?.median]))
}

/** A table read from CSV, given its columns by name. */
export function tableOf(columns) {
  const values = Object.values(columns)
  const rows = Array.from(values[0], (_, k) => values.map((column) => column[k]).join())
  return readTable(Buffer.from([Object.keys(columns).join(), ...rows].join('\n')), 'data.csv')
}

/** Small enough to run in a moment. */
export const small = { split: { buffer: 30, train: 1500, test: 700 }, realisations: 3 }
