// A column of a few recurring words, such as the classes of a classification.
import { limits } from '../base'

export interface Labels {
  names: string[]
  /** For each row, the place of its word among the names, or −1 if it has none. */
  codes: Int8Array
}

/** Reading words is slow, and most large tables have no use for them. */
export const MOST_LABELLED_CELLS = 2_000_000

/** By column. One whose words are too many to be labels is left out. */
export function gatherLabels(
  rows: Iterable<string[]>,
  count: number,
  columns: number[],
): Map<number, Labels> {
  const found = new Map(
    columns.map((column): [number, Labels] => [column, { names: [], codes: new Int8Array(count) }]),
  )
  let row = 0
  for (const cells of rows) {
    if (found.size === 0) break
    for (const [column, { names, codes }] of found) {
      const word = cells.at(column)?.trim() ?? ''
      if (word && !names.includes(word) && names.push(word) > limits.classes) found.delete(column)
      codes[row] = names.indexOf(word)
    }
    row++
  }
  return found
}
