// Instruments that choose their own range write a unit with each reading: 900 µV, then 1.1 mV.
import type { RawColumn } from '../assemble'
import { holdsNumbers, holdsText } from '../column-kinds'
import { quoted } from '../wording'
import { Grid } from './grid'
import { isPrefix, isUnit, splitPrefix, splitUnit } from './units'

/** Moves the decimal point, which unlike a multiplication adds no rounding. */
function timesPowerOfTen(value: number, power: number): number {
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) + power}`)
}

/**
 * Brings a column into one unit: that of its header, or else the only one that it has, or else the one with no prefix.
 * `units` has the unit of each row, or '' where there is none.
 */
function inOneUnit(column: RawColumn, units: string[]): RawColumn {
  const written = new Set(units.filter((_, row) => !Number.isNaN(column.values[row])))
  const named = [...written].filter(Boolean)
  if (named.length === 0) return column
  // Among 900u and 1.2k, or among numbers such as 1.1 with nothing after them, m is no metre.
  const hasBareNumbers = column.values.some((value, row) => !units[row] && Math.abs(value) > 0)
  const areLonePrefixes =
    named.every(isPrefix) && (named.length > 1 || hasBareNumbers || (column.unit ?? named[0]) !== named[0])
  const partsOf = (unit: string) => splitPrefix(unit, areLonePrefixes || undefined)
  const { base } = partsOf(named[0])
  const fitsHeader = column.unit !== null && splitPrefix(column.unit).base === base
  const unit = base === '' || fitsHeader ? column.unit : named.length === 1 ? named[0] : base
  const ownPower = base === '' ? 0 : splitPrefix(unit ?? '').power
  const isOther = (row: number) => units[row] !== '' && partsOf(units[row]).base !== base
  const values = column.values.map((value, row) => {
    if (!units[row] || !Number.isFinite(value)) return value
    return isOther(row) ? NaN : timesPowerOfTen(value, partsOf(units[row]).power - ownPower)
  })
  const explainGap = (row: number) =>
    isOther(row)
      ? `the unit is ${quoted(units[row])}, but above it is ${quoted(named[0])}`
      : column.explainGap(row)
  return { ...column, values, unit, explainGap }
}

/** Applies the units that stand in a column's own cells, or in the column after it. */
export function withCellUnits(grid: Grid, rows: Uint32Array, columns: RawColumn[]): RawColumn[] {
  const firstCells = grid.cells(rows[0])
  const isUnitColumn = (c: number) =>
    c < columns.length && holdsText(columns[c]) && isUnit(firstCells[c] ?? '')
  const hasUnits = (c: number) => holdsNumbers(columns[c]) && (grid.style.hasUnits || isUnitColumn(c + 1))
  if (rows.length < columns[0].values.length || !columns.some((_, c) => hasUnits(c))) return columns
  const cells = Array.from(rows, (row) => grid.cells(row))
  return columns.map((column, c) => {
    if (!hasUnits(c)) return column
    if (!isUnitColumn(c + 1))
      return inOneUnit(
        column,
        cells.map((row) => splitUnit(row[c] ?? '')?.unit ?? ''),
      )
    // A column of labels may hold letters that are units too, as A, or H and L, are.
    const units = cells.map((row) => row[c + 1] ?? '')
    const written = [...new Set(units)].filter(Boolean)
    const hasOneBase = new Set(written.map((unit) => splitPrefix(unit).base)).size === 1
    return hasOneBase && (written.length > 1 || /^$|unit|einheit/i.test(columns[c + 1].name))
      ? inOneUnit(column, units)
      : column
  })
}
