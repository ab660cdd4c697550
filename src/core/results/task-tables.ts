// The tables that only certain tasks have.
import type { Confusion, FreeRun, Spectra, Stretch } from '../tasks/training'
import type { Table } from './tables'

/** A sample counts the rows of the series from 0. Past the end of a file there is no truth. */
export function forecastTable({ names, forecast, truth, beyond }: FreeRun): Table {
  const rowsOf = ({ firstSample, rows }: Stretch, section: string, known: number[][] = []) =>
    rows.map((row, k) => [
      firstSample + k,
      section,
      ...names.map((_, v) => known[k]?.[v] ?? null),
      ...row.map((value) => (Number.isNaN(value) ? null : value)),
    ])
  return {
    columns: [
      'sample',
      'section',
      ...['truth', 'forecast'].flatMap((part) => names.map((name) => `${part}:${name}`)),
    ],
    rows: [...rowsOf(forecast, 'test', truth.rows), ...(beyond ? rowsOf(beyond.forecast, 'beyond') : [])],
  }
}

/** A class that is a number stays one, since as text −1 would be guarded like a formula. */
export function confusionTable({ classes, counts }: Confusion): Table {
  return {
    columns: ['true', ...classes.map((name) => `predicted:${name}`)],
    rows: counts.map((row, c) => [String(+classes[c]) === classes[c] ? +classes[c] : classes[c], ...row]),
  }
}

/** Values that are lost in rounding stay empty. */
export function spectraTable({ kernel, generalisation }: Spectra): Table {
  return {
    columns: ['number', 'kernel', 'generalisation'],
    rows: Array.from({ length: Math.max(kernel.length, generalisation.length) }, (_, i) => [
      i + 1,
      kernel[i] ?? null,
      generalisation[i] ?? null,
    ]),
  }
}
