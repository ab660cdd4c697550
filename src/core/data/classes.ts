// A column as the classes of its rows, and which columns of a table suit a classification.
import { differences, extentOf, limits, median, width } from '../base'
import { isUnnamed } from './assemble'
import { holdsNumbers } from './column-kinds'
import type { Labels } from './labels'
import { isSignalQuantity, quantityOf, wordsOf } from './quantities'
import { CellType, typeOfNonNumber } from './sheets/cell-type'
import { numbersRecordings } from './split-recordings'
import type { DataTable } from './table'
import { isNamedForTimeAlone, isTimeColumn, MOST_STEPS, shareOf } from './time-columns'

export interface Classes {
  /** In their order, as numbers if all are. */
  names: string[]
  /** For each table, the place of each row's class among the names. NaN where a row has none. */
  codes: Float64Array[]
}

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i
const valueOf = (name: string) => Number(name.replace(',', '.'))

/** For a column whose cells were not read as text. */
function labelByValue(values: Float64Array): Labels | undefined {
  const [places, codes] = [new Map<number, number>(), new Int8Array(values.length)]
  for (let row = 0; row < values.length; row++) {
    if (!places.has(values[row]) && places.set(values[row], places.size).size > limits.classes + 1)
      return undefined
    codes[row] = places.get(values[row])!
  }
  return { names: [...places.keys()].map(String), codes }
}

/** In a column of numbers, NaN and a marker of a missing value are no labels. Those have no name. */
function labelsOf({ details, values }: DataTable, column: number) {
  const isNumeric = holdsNumbers(details[column])
  const labels = details[column].labels ?? (isNumeric ? labelByValue(values[column]) : undefined)
  if (!labels) return undefined
  function isClass(name: string, row: number): boolean {
    const isWord = !NUMBER.test(name) && typeOfNonNumber(name) === CellType.text
    // A name may be left over from rows that were cut off.
    return row >= 0 && (!isNumeric || isWord || !Number.isNaN(values[column][row]))
  }
  return {
    ...labels,
    names: labels.names.map((name, code) => (isClass(name, labels.codes.indexOf(code)) ? name : undefined)),
  }
}

/** Labels are text, so 1.1 and 1.10 are two. But where a program gave all of them the same decimals, 1.00 is called 1. */
function nameClasses(spellings: string[]): string[] {
  if (!spellings.every((text) => NUMBER.test(text))) return spellings
  const decimals = new Set(spellings.map((text) => /[.,](\d*)/.exec(text)?.[1].length))
  const isFormatted = decimals.size === 1 && !decimals.has(undefined)
  return spellings.map((text) => (isFormatted ? String(valueOf(text)) : text.replace(',', '.')))
}

/** Of one column in all these tables. Nothing if it has too many different cells, or none. */
export function readClasses(tables: DataTable[], column: number): Classes | undefined {
  const byTable = tables.map((table) => labelsOf(table, column))
  if (!byTable.every((labels) => labels !== undefined)) return undefined
  const spellings = [...new Set(byTable.flatMap(({ names }) => names))].filter((text) => text !== undefined)
  const named = nameClasses(spellings)
  const areNumbers = named.every((name) => NUMBER.test(name))
  const names = [...new Set(named)].sort((a, b) => (areNumbers && +a - +b) || +(a > b) - +(a < b))
  if (names.length === 0 || names.length > limits.classes) return undefined
  const places = new Map<unknown, number>(spellings.map((text, s) => [text, names.indexOf(named[s])]))
  const codes = byTable.map((labels) => {
    const own = labels.names.map((text) => places.get(text))
    return new Float64Array(labels.codes).map((code) => own[code] ?? NaN)
  })
  return { names, codes }
}

export const isNamedAsLabel = (name: string) => /^\W*(label|class|category|target)s?\W*$/i.test(name)

/** Measured whole numbers would have repeated about this often by chance, or more. */
const EXPECTED_REPEATS = 5
const ROWS_SAMPLED = 100_000

/** Whether no two rows have the same value, in a way that only a numbering or a clock explains. */
function numbersItsRows(values: Float64Array): boolean {
  const steps = differences(values.filter(Number.isFinite).sort())
  if (steps.length < 2 * EXPECTED_REPEATS || steps.includes(0)) return false
  const usual = median(steps)
  return values.every(Number.isInteger)
    ? steps.length ** 2 / (2 * width(extentOf(values))) > EXPECTED_REPEATS
    : shareOf(steps, (step) => Math.abs(step - usual) < usual / 100) >= MOST_STEPS
}

/** Whether a column is an index, an id or a time, in whatever order the rows are. It tells where a row is from, and not what was measured. */
export function identifiesRows(table: DataTable, column: number): boolean {
  const [name, { unit }] = [table.columns[column], table.details[column]]
  if (isSignalQuantity(quantityOf('', unit))) return false
  // pandas and R leave the name of their index empty.
  const isIndex =
    column === 0 && isUnnamed(name) && !table.columns.slice(1).some(isUnnamed) && table.headerLine > 0
  return (
    isIndex ||
    numbersRecordings(name) ||
    /^(unnamed \d+|row|no|nr|user|participant|patient)$|\b(id|timestamp)$/.test(wordsOf(name)) ||
    isNamedForTimeAlone(table, column) ||
    isTimeColumn(table, column) ||
    numbersItsRows(table.values[column].subarray(0, ROWS_SAMPLED))
  )
}
