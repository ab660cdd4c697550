import type { DataTable } from './table'

const BUCKETS = 400

/** For each column, the lowest and highest reading of each stretch of rows, in order, as [line, value]. */
export type Outlines = ([number, number] | null)[][]

/** Thinning by extremes keeps every spike, and a null marks a stretch with a gap. */
function thinColumn(values: Float64Array, lines: Uint32Array): Outlines[number] {
  const size = Math.ceil(values.length / BUCKETS)
  const outline: Outlines[number] = []
  for (let first = 0; first < values.length; first += size) {
    let [lowest, highest, hasGap] = [-1, -1, false]
    let [low, high] = [Infinity, -Infinity]
    for (let row = first, end = Math.min(first + size, values.length); row < end; row++) {
      const value = values[row]
      if (value < low) [low, lowest] = [value, row]
      if (value > high) [high, highest] = [value, row]
      hasGap ||= Number.isNaN(value)
    }
    const rows = lowest < 0 ? [] : [...new Set([lowest, highest])].sort((a, b) => a - b)
    outline.push(...rows.map((row): [number, number] => [lines[row], values[row]]), ...(hasGap ? [null] : []))
  }
  return outline
}

const PREVIEW_COLUMNS = 200

export const outlineColumns = ({ values, lines }: DataTable): Outlines =>
  values.slice(0, PREVIEW_COLUMNS).map((column) => thinColumn(column, lines))
