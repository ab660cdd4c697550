import Papa from 'papaparse'
import { InputError, sum } from '../base'
import type { RunResults, Summary } from './summary'
import { summaryTable, type TableValue } from './tables'

/** Users' text only ever follows a prefix such as `nrmse:`, so no cell can be a formula. */
function csvLines(rows: TableValue[][]): string {
  return Papa.unparse(rows, { newline: '\n' }) + '\n'
}

export function summaryCsv(summary: Summary): string {
  const { columns, rows } = summaryTable(summary)
  return csvLines([columns, ...rows])
}

/** Gathers a table of numbers as bytes, since it can outgrow the longest string. NaN is an empty cell. */
export class NumberCsv {
  private readonly parts: Uint8Array[] = []
  private pending: string

  constructor(header: string[]) {
    this.pending = csvLines([header])
  }

  add(row: Iterable<string | number>): void {
    this.pending += Array.from(row, (cell) => (Number.isNaN(cell) ? '' : cell)).join(',') + '\n'
    if (this.pending.length > 2 ** 20) this.flush()
  }

  bytes(): Uint8Array {
    this.flush()
    const all = new Uint8Array(sum(this.parts.map(({ length }) => length)))
    this.parts.reduce((at, part) => (all.set(part, at), at + part.length), 0)
    return all
  }

  private flush(): void {
    this.parts.push(new TextEncoder().encode(this.pending))
    this.pending = ''
  }
}

/** One row per finished training, with the columns of the score files. */
export function perMaskCsv(columns: string[], rows: Float64Array): Uint8Array {
  const csv = new NumberCsv(columns)
  for (let at = 0; at < rows.length; at += columns.length) csv.add(rows.subarray(at, at + columns.length))
  return csv.bytes()
}

export function searchCsv({ axes, pick }: RunResults): string {
  if (!pick) throw new InputError('This run made no search. Set search.pick, and run it again.')
  const header = [...axes.map(({ parameter }) => parameter), 'realisation', 'metric', 'validation', 'test']
  return csvLines([
    header,
    [...pick.values, pick.realisation ?? null, pick.metric.id, pick.validation, pick.test],
  ])
}
