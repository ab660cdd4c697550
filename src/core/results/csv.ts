import Papa from 'papaparse'
import { valuesAt } from '../study/sweep'
import type { Summary } from './summary'

const STATISTICS = ['median', 'mad', 'q25', 'q75', 'n'] as const

/** One row per point and metric. Users' text only ever follows `nrmse:`, so no cell can be a formula. */
export function summaryCsv({ axes, metrics, points }: Summary): string {
  const header = [...axes.map(({ parameter }) => parameter), 'metric', ...STATISTICS]
  const rows = points.flatMap((spreads, point) =>
    spreads.flatMap((spread, metric) =>
      spread ? [[...valuesAt(axes, point), metrics[metric], ...STATISTICS.map((key) => spread[key])]] : [],
    ),
  )
  return Papa.unparse([header, ...rows], { newline: '\n' }) + '\n'
}
