// What a reader left out of a file or was unsure of, for whoever uses the file.
import { readClock } from './clock'
import type { DataTable } from './table'
import { printable } from './wording'

/** Of the table as a whole, of the columns that are used, and of the `time` if that is used. Each names the file. */
export function doubtsAbout(table: DataTable, columns: number[], time?: number): string[] {
  return [
    ...table.doubts,
    ...columns.flatMap((index) => table.details[index].doubts ?? []),
    ...(time === undefined ? [] : readClock(table, time).doubts),
  ].map((doubt) => `${printable(table.fileName)}: ${doubt}`)
}
