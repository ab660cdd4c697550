import { extentOf, width } from '../base'
import { csvPieces } from '../results/csv'
import type { Playback } from './playback'

const PIECE_CHARACTERS = 2 ** 16

/** The text of a waveform with one value for each step. The generators' formats have no header, and end lines with CR LF. */
export function* waveformPieces(
  values: Float64Array,
  { format, hold, rate = 1 }: Playback,
): Generator<string> {
  const stepOf = (point: number) => Math.floor(point / hold)
  if (format === 'table') {
    const rows = Array.from({ length: values.length * hold }, (_, point) => [
      stepOf(point),
      values[stepOf(point)],
    ])
    return yield* csvPieces({ columns: ['step', 'drive'], rows })
  }
  // Some generators stretch any file to ±1, so it has to reach both exactly.
  const range = extentOf(values)
  const written =
    format === 'normalised' ? values.map((v) => (2 * (v - range[0])) / width(range) - 1 || 0) : values
  let piece = ''
  for (let point = 0; point < values.length * hold; point++) {
    piece += `${format === 'timed' ? `${point / rate},` : ''}${written[stepOf(point)]}\r\n`
    if (piece.length < PIECE_CHARACTERS) continue
    yield piece
    piece = ''
  }
  yield piece
}
