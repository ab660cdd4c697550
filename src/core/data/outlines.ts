import { extentOf } from '../base'
import type { DataTable } from './table'

const BUCKETS = 400

/** For each column, the lowest and highest reading of each stretch of rows, in order, as [line, value]. */
export type Outlines = ([number, number] | null)[][]

/** Thinning by extremes keeps every spike, and a null marks a stretch with a gap. */
function thinColumn(values: Float64Array, lines: Uint32Array): Outlines[number] {
  const size = Math.ceil(values.length / BUCKETS)
  const outline: Outlines[number] = []
  for (let first = 0; first < values.length; first += size) {
    const stretch = values.subarray(first, first + size)
    const extremes = extentOf(stretch).map((value) => stretch.indexOf(value))
    const rows = [...new Set(extremes)]
      .filter((at) => at >= 0)
      .sort((a, b) => a - b)
      .map((at) => first + at)
    const hasGap = stretch.includes(NaN)
    outline.push(...rows.map((row): [number, number] => [lines[row], values[row]]), ...(hasGap ? [null] : []))
  }
  return outline
}

const PREVIEW_COLUMNS = 200

/** The lines of a folder's files repeat, so its rows are counted in their place. */
export function outlineColumns({ values, lines, files }: DataTable): Outlines {
  const places = files ? lines.map((_, row) => row + 1) : lines
  return values.slice(0, PREVIEW_COLUMNS).map((column) => thinColumn(column, places))
}
