import { extentOf, width } from '../base'
import { csvPieces, linePieces } from '../results/csv'
import type { Playback } from './playback'

/** The text of a waveform with one value for each step. The generators' formats have no header, and end lines with CR LF. */
export function waveformPieces(
  values: Float64Array,
  { format, hold, rate = 1 }: Playback,
): Generator<string> {
  function* forEachPoint<Row>(rowOf: (step: number, point: number) => Row) {
    for (let point = 0; point < values.length * hold; point++) yield rowOf(Math.floor(point / hold), point)
  }
  if (format === 'table')
    return csvPieces({ columns: ['step', 'drive'], rows: forEachPoint((step) => [step, values[step]]) })
  // Some generators stretch any file to ±1, so it has to reach both exactly.
  const range = extentOf(values)
  const written =
    format === 'normalised' ? values.map((v) => (2 * (v - range[0])) / width(range) - 1 || 0) : values
  const rows = forEachPoint((step, point) =>
    format === 'timed' ? [point / rate, written[step]] : [written[step]],
  )
  return linePieces(rows, (row) => `${row.join()}\r\n`)
}
