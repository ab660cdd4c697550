// The sweeps that a device's files hold, in repeated tables or side by side, and which of them are used.
import { applicable, extentOf, refuse, width } from '../base'
import { differByPrefix } from '../data/sheets/units'
import { columnIndex, type DataTable } from '../data/table'
import { printable, quoted, spanInWords } from '../data/wording'
import type { Finding } from '../devices/evidence'
import type { MeasuredDevice } from '../devices/measured-settings'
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
  /** The place of the time in a step file, whose columns go by their order. */
  time?: number
}

/** Like drives whose responses differ in range by more than this factor are hardly of one device. */
const UNLIKE = 1.5
/** Drives are alike if their ranges differ by less than this share. */
const SAME_DRIVE = 0.02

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

function listSweptCycles(
  { cycles, model }: Pick<MeasuredDevice, 'cycles' | 'model'>,
  tables: DataTable[],
  columns: ColumnPair,
): Cycle[] {
  const [first] = tables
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

/** Step files come last, and are always used. */
export function listCycles(
  settings: Pick<MeasuredDevice, 'cycles' | 'model' | 'stepFiles'>,
  first: DataTable,
  columns: ColumnPair,
): Cycle[] {
  const tables = [first, ...(first.companions ?? [])]
  const ofSteps = tables.splice(Math.max(1, tables.length - (settings.stepFiles?.length ?? 0)))
  const swept = listSweptCycles(settings, tables, columns)
  const stepped = ofSteps.map((table, s) => {
    const [file, label] = [swept.at(-1)!.file + 1 + s, table.fileName]
    return { table, file, label, drive: 0, response: 1, time: 2, shift: 0, isUsed: true }
  })
  return [...swept, ...stepped]
}

const spanOf = (cycle: Cycle, role: keyof ColumnGroup) => width(cycle.table.details[cycle[role]].extent)

export function findUnused(cycles: Cycle[]): Finding | undefined {
  const used = cycles.filter(({ isUsed }) => isUsed)
  if (used.length === cycles.length) return undefined
  const [first, label] = [cycles.indexOf(used[0]) + 1, used[0].label]
  return { code: 'unused-sweeps', count: cycles.length, used: used.length, first, label }
}

/** Which sweeps were put together, and any sign that they do not belong together. */
export function reviewCycles(cycles: Cycle[]): Finding[] {
  const used = cycles.filter(({ isUsed }) => isUsed)
  const [own] = used
  const [least, most] = extentOf(
    used
      .filter(
        (cycle) =>
          cycle.file === own.file && Math.abs(spanOf(cycle, 'drive') / spanOf(own, 'drive') - 1) < SAME_DRIVE,
      )
      .map((cycle) => spanOf(cycle, 'response')),
  )
  const areJoined = used.length > new Set(used.map(({ file }) => file)).size
  const [drive, response] = [own.drive, own.response].map(
    (index) => describeSignals(own.table).columns[index],
  )
  return applicable<Finding>([
    areJoined && { code: 'joined-sweeps', count: cycles.length, used: used.length },
    findUnused(cycles),
    most > UNLIKE * least && { code: 'unlike-sweeps', count: cycles.length, factor: most / least },
    mixesSweeps(own.table, drive, response) && {
      code: 'mixed-sweeps',
      used: { drive: drive.name, response: response.name },
    },
  ])
}
