// The names of columns that an instrument's files leave out, since its format fixes them.
import type { Grid } from './grid'

const MICROMAG = /^"?MicroMag 2900\/3900 Data File/
/** Of the field and the moment, by the file's "Units of measure". */
const MICROMAG_UNITS = new Map([
  ['cgs', ['Oe', 'emu']],
  ['SI', ['A/m', 'Am²']],
  ['Hybrid SI', ['T', 'Am²']],
])
/** Its settings take fewer lines. */
const LINES_SEARCHED = 100

/** For a table with no header, whose data begin at the row `first`. */
export function namesByInstrument(grid: Grid, first: number): string[] {
  if (!MICROMAG.test(grid.text(0))) return []
  const above = Array.from({ length: Math.min(first, LINES_SEARCHED) }, (_, row) => grid.text(row)).join('\n')
  const units = MICROMAG_UNITS.get(/^Units of measure:?\s+(.*\S)/m.exec(above)?.[1] ?? '')
  return ['Field', 'Moment'].map((name, column) => (units ? `${name} (${units[column]})` : name))
}
