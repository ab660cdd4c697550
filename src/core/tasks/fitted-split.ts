import { lengthOf, limits, refuse, type Split } from '../base'
import type { DataTable } from '../data/table'
import { printable } from '../data/wording'
import type { TaskUse } from './task-kind'

/** Fewer rows than this in a fitted section would give a score that means nothing. */
const SHORTEST_FITTED_SECTION = 10

export const usualBuffer = (rows: number) => Math.min(100, Math.floor(rows / 20))

/** Shares `rows` among the sections that the user left open. The buffer covers every delay, and the task's own `memory`. */
export function fittedSplit(
  corners: TaskUse<unknown>[],
  isGiven: (path: string) => boolean,
  rows: number,
  memory = 0,
  rowsPerRecording = rows,
): Split {
  const delay = Math.max(memory, ...corners.flatMap((at) => [...at.readout.stateDelays, ...at.input.delays]))
  const given = (key: keyof Split) => {
    const lengths = corners.map((at) => at.split[key] ?? 0)
    return isGiven(`split.${key}`) || new Set(lengths).size > 1 ? Math.max(...lengths) : undefined
  }
  const fitted = (count: number) => Math.min(limits.sectionLength, Math.max(SHORTEST_FITTED_SECTION, count))
  const buffer = given('buffer') ?? Math.max(delay, usualBuffer(rowsPerRecording))
  const rest = rows - buffer - (given('gap') ?? buffer)
  const train = given('train') ?? fitted(rest - (given('test') ?? Math.floor(rest / 3)))
  return { ...corners[0].split, buffer, train, test: given('test') ?? fitted(rest - train) }
}

export function requireRows(table: DataTable, rows: number, split: Split, horizon = 0): void {
  const needed = lengthOf(split) + horizon
  if (rows < needed)
    refuse(
      'split',
      `The series is too short: ${printable(table.fileName)} has ${rows} rows${rows < table.rows ? ' that the chosen columns can use' : ''}, and ${split.gap === undefined ? '2 × buffer' : 'buffer + gap'} + train + test + horizon needs ${needed}. Shorten the sections, or use a longer file.`,
    )
}
