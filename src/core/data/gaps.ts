import type { GapTreatment } from './import-settings'

/** The first `limit` places of a NaN, and how many there are in all. */
export function findGaps(values: Float64Array, limit: number): { rows: number[]; count: number } {
  const rows: number[] = []
  let count = 0
  if (!values.includes(NaN)) return { rows, count }
  for (let row = 0; row < values.length; row++)
    if (Number.isNaN(values[row]) && count++ < limit) rows.push(row)
  return { rows, count }
}

/** Bridges each gap with a straight line. Gaps at the ends have nothing to lean on, and stay. */
export function interpolated(values: Float64Array): Float64Array {
  const filled = values.slice()
  let before = -1
  values.forEach((value, after) => {
    if (Number.isNaN(value)) return
    for (let row = before + 1; before >= 0 && row < after; row++)
      filled[row] = values[before] + ((value - values[before]) * (row - before)) / (after - before)
    before = after
  })
  return filled
}

/** The longest run of rows in which every column has a number. Of equal runs it is the first. */
function longestStretch(columns: Float64Array[], rows: number): [start: number, end: number] {
  let longest: [number, number] = [0, 0]
  let start = 0
  for (let row = 0; row <= rows; row++) {
    if (row < rows && !columns.some((values) => Number.isNaN(values[row]))) continue
    if (row - start > longest[1] - longest[0]) longest = [start, row]
    start = row + 1
  }
  return longest
}

/** What remains of the first `rows` rows, and at which row it starts. No gap is ever closed up. */
export function treatGaps(columns: Float64Array[], rows: number, treatment: GapTreatment) {
  const mended = treatment === 'interpolate' ? columns.map(interpolated) : columns
  const [start, end] = longestStretch(mended, rows)
  return { columns: mended.map((values) => values.subarray(start, end)), start, rows: end - start }
}
