// Which columns only say when a row was taken. They are easy to predict, and mean nothing as signals.
import { differences, median } from '../base'
import { holdsNumbers } from './column-kinds'
import { isSignalQuantity, quantityOf, wordsOf } from './quantities'
import type { DataTable } from './table'

const TIME_NAME =
  /^[#%\s]*(t|(elapsed|rel(ative)?|abs(olute)?)?[ _.]?time(stamp)?|zeit|temps|date|datum|year|yr|month|day|doy|index|idx|point|sample|cycle|step)(?![a-z])/i
/** The share of a column's steps that must behave as a clock's do. Calendars and joined recordings also restart. */
export const MOST_STEPS = 0.9
/** Months, and times that were rounded for printing, differ by up to this share of a step. */
const JITTER = 0.15
const FEWEST_STEPS = 4
const ROWS_SAMPLED = 20_000

/** Not a count of rows or cycles, and not a part of a date. */
const isNamedAsClock = (name: string) =>
  /^\W*t(?![a-z])|(?<![a-z])(time|zeit|temps)/i.test(name) || name.endsWith('/t')

export const isNamedAsTime = (name: string) => TIME_NAME.test(name)

/** Unlike "Step size", "Pulse time" and "T", these names can mean nothing else. */
export const isNamedForTimeAlone = ({ columns, details }: DataTable, index: number) =>
  /^((decimal )?(date|year)|datum|yr|month|week|day|doy|unix( ?time)?|index|idx|point|sample|step)$/.test(
    wordsOf(columns[index]),
  ) ||
  (isNamedAsTime(columns[index]) && quantityOf(columns[index], details[index].unit) === 'time')

export const sampleOf = (values: Float64Array) => values.subarray(0, ROWS_SAMPLED).filter(Number.isFinite)
export const shareOf = (steps: Float64Array, isLike: (step: number) => boolean) =>
  steps.filter(isLike).length / steps.length

/** Whether a column that has no signal's unit counts in even steps. */
export function countsEvenly(table: DataTable, index: number, direction: 'up' | 'either way'): boolean {
  if (isSignalQuantity(quantityOf('', table.details[index].unit))) return false
  const own = sampleOf(table.values[index])
  const given = differences(own).filter(Boolean)
  const steps = direction === 'either way' && median(given) < 0 ? given.map((step) => -step) : given
  const usual = median(steps)
  // A ramp that starts again and again is a drive, unless it counts in whole numbers, as months do.
  const isSawtooth = steps.some((step) => step < 0) && !(usual === 1 && own.every(Number.isInteger))
  const isEven = shareOf(steps, (step) => Math.abs(step - usual) <= JITTER * usual) >= MOST_STEPS
  return steps.length >= FEWEST_STEPS && isEven && !isSawtooth
}

/** Whether a column counts up in even steps, or rises and has the name or the unit of a time or a count. */
export function isTimeColumn(table: DataTable, index: number): boolean {
  const [name, quantity] = [table.columns[index], quantityOf('', table.details[index].unit)]
  if (isSignalQuantity(quantity)) return false
  return quantity || isNamedAsTime(name) || isNamedAsClock(name)
    ? shareOf(differences(sampleOf(table.values[index])).filter(Boolean), (step) => step > 0) >= MOST_STEPS
    : countsEvenly(table, index, 'up')
}

/** Whether a column is a time, by its name or its unit, and not a count. */
export function isClock(table: DataTable, index: number): boolean {
  const isTimed = isNamedAsClock(table.columns[index]) || quantityOf('', table.details[index].unit) === 'time'
  return isTimed && isTimeColumn(table, index)
}

/** The first column of numbers that is one, or −1. */
export const firstClockOf = (table: DataTable) =>
  table.details.findIndex((column, index) => holdsNumbers(column) && isClock(table, index))

/** The names of the columns of numbers that are not times or counts. */
export function signalColumns(table: DataTable): string[] {
  return table.columns.filter((_, index) => holdsNumbers(table.details[index]) && !isTimeColumn(table, index))
}
