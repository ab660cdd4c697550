// A column of a few recurring words, such as the classes of a classification.
import { limits } from '../base'

export interface Labels {
  names: string[]
  /** For each row, the place of its word among the names, or −1 if it has none. */
  codes: Int8Array
}

/** Reading words is slow, and most long tables have no use for them. */
export const MOST_LABELLED_ROWS = 200_000

/** Nothing if the words are too many to be labels. */
export function gatherLabels(words: Iterable<string>, rows: number): Labels | undefined {
  if (rows > MOST_LABELLED_ROWS) return undefined
  const [names, codes] = [[] as string[], new Int8Array(rows).fill(-1)]
  let row = 0
  for (const word of words) {
    if (word && !names.includes(word) && names.push(word) > limits.classes) return undefined
    codes[row++] = names.indexOf(word)
  }
  return { names, codes }
}
