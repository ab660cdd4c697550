// The sweeps that a device's files hold, in repeated tables or side by side, and which of them are used.
import { extentOf, formatCount, refuse, width } from '../../base'
import { differByPrefix } from '../../data/sheets/units'
import { columnIndex, type DataTable } from '../../data/table'
import { printable, quoted, spanInWords } from '../../data/wording'
import type { MeasuredDevice } from '../../devices/measured-settings'
import { type ColumnGroup, continuesGroup, findGroups, mixesSweeps } from './column-groups'
import { type ColumnPair, unitOfColumn } from './columns'
import { describeSignals } from './signals'

/** One table, or one group of its columns. It may be a cycle of the device, or another device. */
export interface Cycle extends ColumnGroup {
  table: DataTable
  /** The number of its file, from 0. */
  file: number
  /** How far its columns lie to the right of the named ones. */
  shift: number
  label: string
  isUsed: boolean
}

/** Like drives whose responses differ in range by more than this factor are hardly of one device. */
const UNLIKE = 1.5

/** A column of the first table in another: by its name, or in a table of the same width by its place. */
function placeIn(table: DataTable, first: DataTable, name: string): number {
  const hasOtherNames = !table.columns.includes(name) && table.columns.length === first.columns.length
  const place = hasOtherNames ? first.columns.indexOf(name) : columnIndex(table, name, 'device.moreFiles')
  const [unit, own] = [unitOfColumn(first, name), unitOfColumn(table, table.columns[place])]
  if (unit && own && differByPrefix(unit, own))
    refuse(
      'device.moreFiles',
      `${quoted(name)} is in ${quoted(unit)} in ${printable(first.fileName)}, but in ${quoted(own)} in ${printable(table.fileName)}. Save all measurements in the same units.`,
    )
  return place
}

/** Whether a group is in the units of another, so that the two can be fitted together. */
function hasSameUnits({ details }: DataTable, own: ColumnGroup, other: ColumnGroup): boolean {
  return (['drive', 'response'] as const).every(
    (role) => !differByPrefix(details[own[role]].unit ?? '', details[other[role]].unit ?? ''),
  )
}

export function listCycles(
  { cycles, model }: Pick<MeasuredDevice, 'cycles' | 'model'>,
  first: DataTable,
  columns: ColumnPair,
): Cycle[] {
  const tables = [first, ...(first.companions ?? [])]
  const isOneFile = tables.slice(1).every(({ isFirstOfFile }) => !isFirstOfFile)
  let file = 0
  const all = tables.flatMap((table, t) => {
    if (t > 0 && table.isFirstOfFile) file++
    const [drive, response] = [columns.drive, columns.response].map((name) => placeIn(table, first, name))
    const groups = findGroups(table, { drive, response })
    const isAlone = (t === 0 || table.isFirstOfFile) && tables.at(t + 1)?.isFirstOfFile !== false
    // Each step of a simulation is another device.
    const isOtherStep = table.isStep === true && table.isFirstOfFile === false && cycles === undefined
    return groups.map((group) => {
      const isNamed = group.drive === drive && group.response === response
      const fits = hasSameUnits(table, { drive, response }, group)
      // A study from before there was a choice of models reads one pair of columns.
      const isPlainCycle =
        cycles === undefined && model !== undefined && continuesGroup(table, { drive, response }, group)
      const parts = [
        !isOneFile && table.fileName,
        !isAlone && (table.name ?? spanInWords(table.lines[0], table.lines[table.rows - 1])),
        groups.length > 1 && `${table.columns[group.response]} against ${table.columns[group.drive]}`,
      ]
      return {
        ...group,
        table,
        file,
        shift: group.drive - drive,
        label: parts.filter(Boolean).join(', '),
        isUsed: !isOtherStep && fits && (isNamed || cycles === 'all' || isPlainCycle),
      }
    })
  })
  if (typeof cycles !== 'number') return all
  if (cycles > all.length)
    refuse(
      'device.cycles',
      `There is no cycle ${cycles}. ${all.length > 1 ? `Give a number from 1 to ${all.length}, or "all".` : 'There is only one, so remove this setting.'}`,
    )
  return all.map((cycle, c) => ({ ...cycle, file: 0, isUsed: c + 1 === cycles }))
}

const spanOf = (cycle: Cycle, role: keyof ColumnGroup) => width(cycle.table.details[cycle[role]].extent)

const numberAmong = (cycles: Cycle[]) => `a number from 1 to ${formatCount(cycles.length)}`

export function describeUnused(cycles: Cycle[]): string | false {
  const used = cycles.filter(({ isUsed }) => isUsed)
  const which =
    used.length === 1
      ? `number ${cycles.indexOf(used[0]) + 1} (${printable(used[0].label)}) is`
      : `${formatCount(used.length)} are`
  return (
    used.length < cycles.length &&
    `Of ${formatCount(cycles.length)} tables or groups of columns, only ${which} used. Set device.cycles to "all" if they are cycles of one device in the same units, or to ${numberAmong(cycles)} for one of them.`
  )
}

/** What was taken for what, and the reasons to doubt that. */
export function describeCycles(cycles: Cycle[]): { notes: string[]; doubts: string[] } {
  const used = cycles.filter(({ isUsed }) => isUsed)
  const [own] = used
  const ofOwnFile = used.filter(({ file }) => file === own.file)
  const [least, most] = extentOf(
    ofOwnFile
      .filter((cycle) => Math.abs(spanOf(cycle, 'drive') / spanOf(own, 'drive') - 1) < 0.02)
      .map((cycle) => spanOf(cycle, 'response')),
  )
  const areJoined = used.length > new Set(used.map(({ file }) => file)).size
  const { columns } = describeSignals(own.table)
  const choice = numberAmong(cycles)
  const notes = [
    areJoined &&
      `${formatCount(used.length)} tables or groups of columns are taken for cycles of one device. If they are different devices, set device.cycles to ${choice}.`,
    describeUnused(cycles),
  ]
  const doubts = [
    most > UNLIKE * least &&
      `Under the same drive, the response's range differs ${(most / least).toFixed(1)}-fold between the cycles, and the model is their blend. If they are different devices or settings, set device.cycles to ${choice}.`,
    mixesSweeps(own.table, columns[own.drive], columns[own.response]) &&
      `${quoted(columns[own.drive].name)} and ${quoted(columns[own.response].name)} seem to belong to different sweeps. Choose both from one group of columns.`,
  ]
  const given = (sentences: (string | false)[]) =>
    sentences.filter((sentence) => typeof sentence === 'string')
  return { notes: given(notes), doubts: given(doubts) }
}
