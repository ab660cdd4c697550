// Which columns of a table are the drive, the response and the time. Every host asks here.
import { keepRecent, refuse, sum, width } from '../base'
import { namesOf } from '../data/file-settings'
import { type Quantity, wordsOf } from '../data/quantities'
import { columnIndex, type DataTable, numericColumns, withCompanions } from '../data/table'
import { firstClockOf } from '../data/time-columns'
import { quoted } from '../data/wording'
import type { MeasuredDevice } from '../devices/measured-settings'
import { findGroups, mixesSweeps } from './column-groups'
import { compareSignals, isRateOfCharge, isUncertainty } from './column-relations'
import { measureCausality, measureDependence } from './column-shape'
import { describeSignals, haveOneStem, type Signal } from './signals'
import { RESPONSE_DOES_NOT_VARY } from './usable'

export type ColumnChoice = Pick<MeasuredDevice, 'drive' | 'response' | 'time'>

export type ColumnPair = Record<'drive' | 'response', string>

interface RatedPair {
  drive: Signal
  response: Signal
  points: number
}

// Each piece of evidence gives points. A regular sweep is worth 4, so it outweighs any one habit of the field.

/** How usual it is to sweep a quantity, and to measure it. */
const HABITS: Record<Quantity | 'unknown', [drive: number, response: number]> = {
  field: [3.5, -2],
  'electric field': [3, -2],
  voltage: [1.5, 0.3],
  current: [0.8, 1.8],
  displacement: [0.8, 2],
  force: [0.5, 1.5],
  angle: [0.5, 0.3],
  temperature: [0, -2],
  moment: [-3, 3.5],
  polarisation: [-3, 3.5],
  capacitance: [-3, 2],
  resistance: [-3, 0.5],
  charge: [-1, 0.5],
  power: [-1, -0.5],
  time: [-3, -3],
  unknown: [0.5, 0.5],
}
/**
 * What it costs beside a field if the loop shows the response as the cause. A field is swept by habit, but it is the response
 * to a coil's current, and a flux density is the response to it.
 */
const CAUSALITY_BESIDE_FIELD: Partial<Record<Quantity, number>> = { current: 11, voltage: 4, field: 4 }
/** A second reading is plausible if it is within so many points of the best. */
const CLOSE = 1.25
/** So many columns of each quantity are tried. Those further right will be repeats. */
const MOST_TRIED = 10
/** A column that varies by less than this share of its size is a setting that was held, such as a temperature. */
const NEARLY_CONSTANT = 0.002
/** A column with few values is a switch, and no setting, if the drive explains this share of it. */
const SWITCHED = 0.9
/** Columns of one sweep differ in length by less than this share. */
const SAME_LENGTH = 0.02

/** Adds up the points of the conditions that hold. A share counts in part. */
const addUp = (...evidence: [holds: boolean | number, points: number][]) =>
  sum(evidence.map(([holds, points]) => Number(holds) * points))

/** What speaks against a column in either role. */
function rateColumn(table: DataTable, column: Signal): number {
  const { extent } = table.details[column.index]
  const isNearlyConstant = width(extent) < NEARLY_CONSTANT * Math.abs(extent[0])
  return addUp(
    [column.is('remark') || isUncertainty(column, describeSignals(table).columns), -4],
    [column.is('derived'), -0.7],
    [column.shape().isFlag, -2.5],
    [isNearlyConstant, -2],
    // In a tie, the column further left wins.
    [Math.min(20, column.index), -0.02],
  )
}

function rateDrive(table: DataTable, drive: Signal, candidates: Signal[]): number {
  const { directions, regularity } = drive.shape()
  const hasMeasuredTwin =
    drive.is('setting') &&
    candidates.some(
      (other) => !other.is('setting') && other.quantity === drive.quantity && compareSignals(drive, other),
    )
  const isRepeatedRead = candidates.some(
    (other) => other !== drive && haveOneStem(drive, other) && compareSignals(drive, other) === 'copy',
  )
  return (
    rateColumn(table, drive) +
    HABITS[drive.quantity ?? 'unknown'][0] +
    addUp(
      [directions === 2, 4],
      [directions === 1, 0.5],
      [regularity, 4],
      // The drives of several sweeps are alike too, but those are regular.
      [isRepeatedRead && 1 - regularity, -2],
      [drive.is('drive'), 2],
      [drive.is('response'), -2],
      [drive.is('setting'), hasMeasuredTwin ? -1 : 1],
    )
  )
}

const numberOf = ({ name }: Signal) => wordsOf(name).replace(/\D/g, '')

function rateCausality(drive: Signal, response: Signal): number {
  const [own, other] = [drive.quantity, response.quantity]
  const partner = own === 'field' ? other : other === 'field' ? own : undefined
  const cost = partner && CAUSALITY_BESIDE_FIELD[partner]
  if (cost) return cost * Math.min(0, measureCausality(drive.sample(), response.sample()))
  // A current or a voltage may well lead, so otherwise this counts only where nothing else is known.
  return other ? 0 : 0.4 * measureCausality(drive.sample(), response.sample())
}

function rateResponse(table: DataTable, drive: Signal, response: Signal): number {
  const [rows, own] = [drive, response].map(({ index }) => table.details[index].length)
  const { directions, isRising } = drive.shape()
  const dependence = measureDependence(drive.sample(), isRising, response.sample())
  const likeness = compareSignals(drive, response)
  return (
    rateColumn(table, response) +
    HABITS[response.quantity ?? 'unknown'][1] +
    rateCausality(drive, response) +
    addUp(
      [response.is('response'), 2],
      [response.is('drive') || response.is('setting'), -2],
      [response.is('leakage'), -1.5],
      [dependence, 3],
      [response.sample().filter(Number.isNaN).length / response.sample().length, -2],
      [drive.quantity !== undefined && drive.quantity === response.quantity, -1],
      [likeness === 'copy', -5],
      [likeness === 'straight', -1.5],
      [response.shape().isSetting && !response.shape().isFlag && dependence < SWITCHED, -2.5],
      [isRateOfCharge(drive, response, describeSignals(table).columns), -2.5],
      // What only grows while the drive goes up and down is a clock, or a drift.
      [directions === 2 && response.shape().isMonotonic, -3],
      // V1 and I1 are of one channel.
      [numberOf(drive) !== '' && numberOf(drive) === numberOf(response), 1],
      [response.index > drive.index, 0.3],
      [response.index === drive.index + 1, 0.4],
      [Math.abs(rows - own) > SAME_LENGTH * rows, -2],
      [mixesSweeps(table, drive, response), -20],
    )
  )
}

function listCandidates(table: DataTable): Signal[] {
  const { columns, isUsable } = describeSignals(table)
  const counts = new Map<Quantity | undefined, number>()
  return columns.filter((column) => {
    const count = counts.get(column.quantity) ?? 0
    return count < MOST_TRIED && isUsable(column) && counts.set(column.quantity, count + 1)
  })
}

/** Drives that are this far behind the best cannot be saved by their response. */
const HOPELESS = 8
const recentRankings = keepRecent<DataTable, RatedPair[]>(3)

/** The pairs that the user's choice leaves open, the likeliest first. */
export function rankPairs(given: ColumnChoice, table: DataTable): RatedPair[] {
  const [drive, response] = (['drive', 'response'] as const).map((role) =>
    given[role] === undefined
      ? undefined
      : describeSignals(table).columns[columnIndex(table, given[role], `device.${role}`)],
  )
  return recentRankings(table, [drive?.index, response?.index], () => {
    const { columns, isUsable } = describeSignals(table)
    // A given column may be far to the right, with its partner beside it.
    const at = (drive ?? response)?.index ?? 0
    const candidates = [
      ...new Set([...listCandidates(table), ...columns.slice(Math.max(0, at - 3), at + 4).filter(isUsable)]),
    ]
    const drives = (drive ? [drive] : candidates.filter((other) => other !== response)).map((drive) => ({
      drive,
      points: rateDrive(table, drive, candidates),
    }))
    const best = Math.max(...drives.map(({ points }) => points))
    return drives
      .filter(({ points }) => points > best - HOPELESS)
      .flatMap(({ drive, points }) =>
        (response ? [response] : candidates)
          .filter((other) => other !== drive)
          .map((response) => ({ drive, response, points: points + rateResponse(table, drive, response) })),
      )
      .sort((a, b) => b.points - a.points)
  })
}

/** The likeliest drive and response, then another pair if one is nearly as likely. */
export function findReadings(given: ColumnChoice, table: DataTable): ColumnPair[] {
  const [best, ...others] = rankPairs(given, table)
  if (!best) return []
  const close = others.filter(({ points }) => points > best.points - CLOSE)
  const groups =
    close.length > 0 ? findGroups(table, { drive: best.drive.index, response: best.response.index }) : []
  const isSwap = (other: RatedPair) => other.drive === best.response && other.response === best.drive
  const isSame = (one: Signal, index: number) =>
    one.index === index || compareSignals(one, describeSignals(table).columns[index])
  /** The same loop again, or another cycle of it. */
  const isRepeat = (other: RatedPair) =>
    groups.some(({ drive, response }) => isSame(other.drive, drive) && isSame(other.response, response))
  const rival = close.find((other) => isSwap(other) || !isRepeat(other))
  return [best, ...(rival ? [rival] : [])].map(({ drive, response }) => ({
    drive: drive.name,
    response: response.name,
  }))
}

/** As {@link findReadings}, but refuses a table that has none. */
export function chooseColumns(given: ColumnChoice, table: DataTable): ColumnPair[] {
  if (given.drive !== undefined && given.response !== undefined) {
    columnIndex(table, given.drive, 'device.drive')
    const [drive, response] = namesOf(table, [given.drive, given.response], 'device.response')
    return [{ drive, response }]
  }
  const readings = findReadings(given, table)
  if (readings.length > 0) return readings
  if (given.drive === undefined && (given.response !== undefined || listCandidates(table).length === 0))
    refuse('device.drive', 'No column looks like a drive. Choose the one that was swept.')
  const isConstant = (name: string) => width(table.details[table.columns.indexOf(name)].extent) === 0
  if (numericColumns(table).some(isConstant)) refuse('device.response', RESPONSE_DOES_NOT_VARY)
  refuse(
    'device.response',
    'A loop needs a second column of numbers, with the response. Check the import settings.',
  )
}

/** A time in numbers, if any of the device's tables has one. Counts of rows and cycles are none. */
export function findTimeColumn({ time }: ColumnChoice, first: DataTable): string | undefined {
  const tables = withCompanions(first)
  if (time !== undefined)
    return namesOf(
      tables.find(({ columns }) => columns.some((name) => name === time)) ?? first,
      [time],
      'device.time',
    )[0]
  const timed = tables.find((table) => firstClockOf(table) >= 0)
  return timed?.columns[firstClockOf(timed)]
}

export const unitOfColumn = (table: DataTable, name: string) =>
  table.details[table.columns.indexOf(name)].unit ?? undefined

export const pairInWords = ({ drive, response }: ColumnPair) => `${quoted(response)} against ${quoted(drive)}`
