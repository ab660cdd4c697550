// The text of the cells that are more than their numbers: the classes of a classification, and dates.
import { limits } from '../base'

export interface Labels {
  /** As the file spells them. */
  names: string[]
  /** For each row, the place of its cell among the names, or −1 if it is empty. */
  codes: Int8Array
}

/** Reading cells as text is slow, and most large tables have no use for it. */
export const MOST_LABELLED_CELLS = 2_000_000
export const MOST_DATED_ROWS = 500_000

/** Whether a column has so few different numbers that they may be classes. */
export function hasFewValues(values: Float64Array): boolean {
  const seen = new Set<number>()
  return values.every((value) => Number.isNaN(value) || seen.add(value).size <= limits.classes)
}

/** Both by column. One whose cells differ too much to be labels is left out of those. */
export function gatherTexts(
  rows: Iterable<string[]>,
  count: number,
  columns: Record<'labels' | 'dates', number[]>,
): { labels: Map<number, Labels>; dates: Map<number, string[]> } {
  const labels = new Map(
    columns.labels.map((column): [number, Labels] => [column, { names: [], codes: new Int8Array(count) }]),
  )
  const dates = new Map(columns.dates.map((column): [number, string[]] => [column, []]))
  let row = 0
  for (const cells of rows) {
    if (labels.size + dates.size === 0) break
    for (const [column, { names, codes }] of labels) {
      const word = cells.at(column)?.trim() ?? ''
      if (word && !names.includes(word) && names.push(word) > limits.classes) labels.delete(column)
      codes[row] = names.indexOf(word)
    }
    for (const [column, texts] of dates) texts.push(cells.at(column) ?? '')
    row++
  }
  return { labels, dates }
}
