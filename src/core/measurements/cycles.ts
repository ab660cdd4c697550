// The sweeps that a device's files hold, in repeated tables or side by side, and which of them are used.
import { applicable, extentOf, groupBy, refuse, width } from '../base'
import { type DataTable, lineSpanOf, withCompanions } from '../data/table'
import { isTimeColumn } from '../data/time-columns'
import { printable, quoted, spanInWords } from '../data/wording'
import type { Finding } from '../devices/evidence'
import type { MeasuredDevice } from '../devices/measured-settings'
import { type ColumnGroup, continuesGroup, findGroups, isAlike, mixesSweeps } from './column-groups'
import type { ColumnPair } from './columns'
import { factorOf, unitIn } from './common-units'
import { findClock, placeIn } from './same-columns'
import { describeSignals } from './signals'

/** One table, or one group of its columns. It may be a cycle of the device, or another device. */
export interface Cycle extends ColumnGroup {
  table: DataTable
  time?: number
  /** The number of its file, from 0. */
  file: number
  label: string
  isUsed: boolean
  /** Whether its times go on from those of the group before it, so that the two are one history. */
  followsOn?: boolean
  /** A step file is written by this program, with times wherever they are known. */
  isOfSteps?: boolean
}

export type CycleColumns = ColumnPair & { time?: string }

/** Like drives whose responses differ in range by more than this factor are hardly of one device. */
const UNLIKE = 1.5
/** Drives are alike if their ranges differ by less than this share. */
const SAME_DRIVE = 0.02

/** Whether a group can be converted to the units of another, so that the two can be fitted together. */
function hasLikeUnits(table: DataTable, own: ColumnGroup, other: ColumnGroup): boolean {
  return (['drive', 'response'] as const).every(
    (role) => factorOf({ ...other, table }, role, unitIn({ ...own, table }, role)) !== undefined,
  )
}

/** Each group has its own time if one stands at the same distance from every drive. Otherwise they share this one. */
function timeGroups(table: DataTable, groups: ColumnGroup[], clock?: number) {
  const isTime = (index: number) => index === clock || (index in table.columns && isTimeColumn(table, index))
  const distances = clock === undefined ? [] : groups.map(({ drive }) => clock - drive)
  const distance = distances.find((own) => groups.every(({ drive }) => isTime(drive + own)))
  return groups.map((group) => ({ ...group, time: distance === undefined ? clock : group.drive + distance }))
}

/**
 * Whether groups are the pulses of one test, whose times follow on while the drive goes elsewhere. The same sweep again
 * may be of another device, or come after a reset.
 */
function areOneHistory(table: DataTable, groups: ReturnType<typeof timeGroups>): boolean {
  const spans = groups.map(({ time }) => (time === undefined ? [NaN, NaN] : table.details[time].extent))
  return (
    groups.some((group) => !isAlike(table, groups[0], group, 'drive')) &&
    spans.slice(1).every(([start], g) => start >= spans[g][1])
  )
}

function listSweptCycles(
  { cycles, model }: Pick<MeasuredDevice, 'cycles' | 'model'>,
  tables: DataTable[],
  columns: CycleColumns,
): Cycle[] {
  const [first] = tables
  const isOneFile = tables.slice(1).every(({ isFirstOfFile }) => !isFirstOfFile)
  let file = 0
  const all = tables.flatMap((table, t) => {
    if (t > 0 && table.isFirstOfFile) file++
    const [drive, response] = [columns.drive, columns.response].map((name) => placeIn(table, first, name))
    if (drive === response && t > 0)
      refuse(
        'device.moreFiles',
        `${printable(table.fileName)} has only ${quoted(table.columns[drive])} for both the drive and the response. Name its columns as in ${printable(first.fileName)}.`,
      )
    const groups = timeGroups(
      table,
      findGroups(table, { drive, response }),
      findClock(table, first, columns.time),
    )
    const isOneHistory = areOneHistory(table, groups)
    const isAlone = (t === 0 || table.isFirstOfFile) && tables.at(t + 1)?.isFirstOfFile !== false
    // Each step of a simulation is another device.
    const isOtherStep = table.isStep === true && table.isFirstOfFile === false && cycles === undefined
    return groups.map((group, g) => {
      const isNamed = group.drive === drive && group.response === response
      const fits = hasLikeUnits(table, { drive, response }, group)
      // A study from before there was a choice of models reads one pair of columns.
      const isPlainCycle =
        cycles === undefined &&
        model !== undefined &&
        continuesGroup(table, { drive, response }, group, isOneHistory)
      const parts = [
        !isOneFile && table.fileName,
        !isAlone && (table.name ?? spanInWords(...lineSpanOf(table))),
        groups.length > 1 && `${table.columns[group.response]} against ${table.columns[group.drive]}`,
      ]
      return {
        ...group,
        table,
        file,
        followsOn: isOneHistory && g > 0,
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
  columns: CycleColumns,
): Cycle[] {
  const tables = withCompanions(first)
  const ofSteps = tables.splice(Math.max(1, tables.length - (settings.stepFiles?.length ?? 0)))
  const swept = listSweptCycles(settings, tables, columns)
  const stepped = ofSteps.map((table, s) => {
    const [file, label] = [swept.at(-1)!.file + 1 + s, table.fileName]
    const time = table.columns.length > 2 ? 2 : undefined
    return { table, file, label, drive: 0, response: 1, time, isUsed: true, isOfSteps: true }
  })
  return [...swept, ...stepped]
}

/** The used cycles, with those together that make one history. */
export function groupHistories(cycles: Cycle[]): Cycle[][] {
  let history = 0
  const numbers = new Map(
    cycles.map((cycle, c) => [cycle, cycle.followsOn && cycles[c - 1].isUsed ? history : ++history]),
  )
  return groupBy(
    cycles.filter(({ isUsed }) => isUsed),
    (cycle) => numbers.get(cycle),
  )
}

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
  const spanOf = (cycle: Cycle, role: keyof ColumnGroup) =>
    width(cycle.table.details[cycle[role]].extent) * (factorOf(cycle, role, unitIn(own, role)) ?? 1)
  const [least, most] = extentOf(
    used
      .filter(
        (cycle) =>
          cycle.file === own.file &&
          !cycle.followsOn &&
          Math.abs(spanOf(cycle, 'drive') / spanOf(own, 'drive') - 1) < SAME_DRIVE,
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
