import type { Inspection } from './inspect'
import type { DataTable } from './table'

const BUCKETS = 400

/** For each column, the lowest and highest reading of each stretch of rows, in order, as [line, value]. */
export type Outlines = ([number, number] | null)[][]

export interface DataPreview {
  inspection: Inspection
  /** Of the table that is shown: the chosen one, or else the first. */
  outlines: Outlines
}

/** Thinning by extremes keeps every spike, and a null marks a stretch with a gap. */
function thinColumn(values: Float64Array, lines: Uint32Array): Outlines[number] {
  const size = Math.ceil(values.length / BUCKETS)
  const outline: Outlines[number] = []
  for (let first = 0; first < values.length; first += size) {
    let [lowest, highest, hasGap] = [-1, -1, false]
    for (let row = first; row < Math.min(first + size, values.length); row++) {
      if (Number.isNaN(values[row])) hasGap = true
      else {
        if (!(values[row] >= values[lowest])) lowest = row
        if (!(values[row] <= values[highest])) highest = row
      }
    }
    const rows = lowest < 0 ? [] : [...new Set([lowest, highest])].sort((a, b) => a - b)
    outline.push(...rows.map((row): [number, number] => [lines[row], values[row]]), ...(hasGap ? [null] : []))
  }
  return outline
}

const PREVIEW_COLUMNS = 200

export function buildPreview(inspection: Inspection, { values, lines }: DataTable): DataPreview {
  const shown = values.slice(0, PREVIEW_COLUMNS)
  return { inspection, outlines: shown.map((column) => thinColumn(column, lines)) }
}
