// Finds the columns of a device's first file in its other files, which may name and order them otherwise.
import { refuse } from '../base'
import { holdsNumbers } from '../data/column-kinds'
import { wordsOf } from '../data/quantities'
import { isProbe } from '../data/sheets/units'
import { columnIndex, type DataTable } from '../data/table'
import { firstClockOf, isTimeColumn } from '../data/time-columns'
import { namesInWords, printable, quoted } from '../data/wording'
import { describeSignals, type Signal } from './signals'

const lone = <T>(items: T[]) => (items.length === 1 ? items[0] : undefined)

/**
 * The column of this name, or else the only one whose name differs just in its brackets, which hold a unit. Those of a
 * SPICE probe hold its node, so it has to match exactly.
 */
export function findNamed({ columns }: DataTable, name: unknown): string | undefined {
  const words = typeof name === 'string' && !isProbe(name) ? wordsOf(name) : ''
  return columns.find((own) => own === name) ?? lone(columns.filter((own) => words && wordsOf(own) === words))
}

/** By its name, or by its place unless that holds another quantity, or as the only column of its quantity. */
function findCounterpart(table: DataTable, first: DataTable, name: string): Signal | undefined {
  const wanted = describeSignals(first).columns[columnIndex(first, name, 'device.file')]
  const { columns } = describeSignals(table)
  const named = findNamed(table, wanted.name)
  if (named) return columns[table.columns.indexOf(named)]
  const alike = columns.filter(
    ({ quantity, index }) => quantity && quantity === wanted.quantity && holdsNumbers(table.details[index]),
  )
  const inPlace = columns.length === first.columns.length ? columns[wanted.index] : undefined
  const isUnknown = alike.length === 0 && !(inPlace?.quantity && wanted.quantity)
  return inPlace && (alike.includes(inPlace) || isUnknown) ? inPlace : lone(alike)
}

export function placeIn(table: DataTable, first: DataTable, name: string): number {
  const found = findCounterpart(table, first, name)
  if (found) return found.index
  return refuse(
    'device.moreFiles',
    `${printable(table.fileName)} has no column that is plainly ${quoted(name)} of ${printable(first.fileName)}. It has ${namesInWords(table.columns)}. Give the column the same name in both files.`,
  )
}

/** The time of this name, or one that is like it in the first table, or else the table's own. */
export function findClock(table: DataTable, first: DataTable, name?: string): number | undefined {
  const like = name && first.columns.includes(name) ? findCounterpart(table, first, name) : undefined
  return [
    table.columns.indexOf(name ?? ''),
    like && isTimeColumn(table, like.index) ? like.index : -1,
    firstClockOf(table),
  ].find((index) => index >= 0 && holdsNumbers(table.details[index]))
}
