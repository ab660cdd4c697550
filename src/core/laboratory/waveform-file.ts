import { extentOf, width } from '../base'
import { csvPieces, linePieces } from '../results/csv'
import type { Playback } from './playback'

/** The value of each point that a generator plays, from one for each step. */
export function* waveformPoints(values: Float64Array, { format, hold }: Playback): Generator<number> {
  const range = extentOf(values)
  for (const value of values) {
    // Some generators stretch any file to ±1, so it has to reach both exactly.
    const written = format === 'normalised' ? (2 * (value - range[0])) / width(range) - 1 || 0 : value
    for (let point = 0; point < hold; point++) yield written
  }
}

/** The text of that waveform. The generators' formats have no header, and end lines with CR LF. */
export function waveformPieces(values: Float64Array, playback: Playback): Generator<string> {
  const { format, hold, rate = 1 } = playback
  function* rows() {
    let point = 0
    for (const value of waveformPoints(values, playback)) {
      yield format === 'table'
        ? [Math.floor(point / hold), value]
        : format === 'timed'
          ? [point / rate, value]
          : [value]
      point++
    }
  }
  return format === 'table'
    ? csvPieces({ columns: ['step', 'drive'], rows: rows() })
    : linePieces(rows(), (row) => `${row.join()}\r\n`)
}
