// Which columns of a table are the drive, the response and the time.
import { counting, extentOf, overlapOf, refuse, squaredDeviations, sum, width } from '../../base'
import { namesOf } from '../../data/file-settings'
import { columnIndex, type DataTable, numericColumns } from '../../data/table'
import { isNamedAsClock, isNamedAsTime, isTimeColumn, signalColumns } from '../../data/time-columns'
import type { MeasuredDevice } from '../../devices/measured-settings'
import { findSweeps } from '../sweeps'
import { findReversalCurves } from './reversal-curves'

export type ColumnChoice = Pick<MeasuredDevice, 'drive' | 'response' | 'time'>

const EVEN_ENOUGH = 0.01

function isSwept(values: Float64Array): boolean {
  try {
    const drive = values.filter(Number.isFinite)
    return findReversalCurves(drive) !== undefined || findSweeps(drive).length > 0
  } catch {
    return false
  }
}

/** How much the sizes of the steps differ: near 0 for a ramp, and large for a response with jumps and noise. */
function unevenness(column: Float64Array): number {
  const values = column.filter(Number.isFinite)
  // The drop from one reversal curve to the next is no step of a sweep.
  const curves = findReversalCurves(values)?.curves ?? [[0, values.length - 1]]
  const steps: number[] = []
  for (const [first, last] of curves)
    for (let k = first + 1; k <= last; k++)
      if (values[k] !== values[k - 1]) steps.push(Math.abs(values[k] - values[k - 1]))
  return Math.sqrt(squaredDeviations(steps) * steps.length) / sum(steps)
}

/** The first column that is swept up and down, unless a later one moves in far more even steps. */
function likeliestDrive(table: DataTable, names: string[]): string | undefined {
  const swept = names
    .map((name) => ({ name, values: table.values[table.columns.indexOf(name)] }))
    .filter(({ values }) => isSwept(values))
    .map(({ name, values }) => ({ name, uneven: unevenness(values) }))
  return (swept.find(({ uneven }) => uneven + EVEN_ENOUGH < swept[0].uneven / 2) ?? swept.at(0))?.name
}

/** The drive and the response. By default the response is the next column that holds neither time nor a count. */
export function chooseColumns({ drive, response }: ColumnChoice, table: DataTable): string[] {
  const varies = (name: string) => width(extentOf(table.values[table.columns.indexOf(name)])) > 0
  const candidates = signalColumns(table).filter((name) => !isNamedAsTime(name) && varies(name))
  const swept =
    drive ??
    likeliestDrive(
      table,
      candidates.filter((name) => name !== response),
    ) ??
    candidates[0]
  if (swept === undefined)
    refuse('device.drive', 'No column looks like a drive. Choose the one that was swept.')
  const at = columnIndex(table, swept, 'device.drive')
  const others = candidates.filter((name) => name !== table.columns[at])
  const answer = response ?? others.find((name) => table.columns.indexOf(name) > at) ?? others[0]
  if (answer === undefined)
    refuse(
      'device.response',
      'A loop needs a second column of numbers, with the response. Check the import settings.',
    )
  return namesOf(table, [swept, answer], 'device.response')
}

/** A time in numbers, if there is one. Counts of rows and cycles are none. */
export function findTimeColumn({ time }: ColumnChoice, table: DataTable): string | undefined {
  if (time !== undefined) return namesOf(table, [time], 'device.time')[0]
  return numericColumns(table).find(
    (name) => isNamedAsClock(name) && isTimeColumn(table, table.columns.indexOf(name)),
  )
}

/** Columns are alike if their ranges share this much of both together. Responses vary more between cycles. */
const ALIKE = { drive: 0.3, response: 0.1 }

function areAlike({ columns, values }: DataTable, a: number, b: number, least: number): boolean {
  const stem = (name: string) => name.replace(/\P{L}+/gu, '').toLowerCase()
  const [first, second] = [a, b].map((c) => extentOf(values[c]))
  const shared = width(overlapOf(first, second))
  const isNamedAlike = ['column', stem(columns[a])].includes(stem(columns[b]))
  return isNamedAlike && shared > least * width(extentOf([...first, ...second]))
}

/** How far to the right each group of columns lies that repeats these two, as cycles saved side by side do. */
export function findRepeats(table: DataTable, drive: number, response: number): number[] {
  const last = Math.max(drive, response)
  for (let period = Math.abs(drive - response) + 1; last + period < table.columns.length; period++) {
    const shifts = counting(1, Math.floor((table.columns.length - 1 - last) / period)).map(
      (group) => group * period,
    )
    const repeats = (shift: number) =>
      areAlike(table, drive, drive + shift, ALIKE.drive) &&
      areAlike(table, response, response + shift, ALIKE.response) &&
      isSwept(table.values[drive + shift])
    if (repeats(period)) return shifts.filter(repeats)
  }
  return []
}

export function unitOfColumn(table: DataTable, name: string): string | undefined {
  return table.details[table.columns.indexOf(name)].unit ?? /[([]([^()[\]]{1,12})[)\]]$/.exec(name)?.[1]
}

/** Whether two units are multiples of one, as mV and V are. Other brackets in a name may hold anything. */
export function differByPrefix(first: string, second: string): boolean {
  const [a, b] = [first, second].map((unit) => unit.replace(/^[µμ]/, 'u'))
  const readings = (unit: string) => [unit, unit.replace(/^[pnumkMG](?=\p{L})/u, '')]
  return a !== b && readings(a).some((unit) => readings(b).includes(unit))
}
