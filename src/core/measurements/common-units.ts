// Brings all the measurements of a device into one unit for each of the drive, the response and the time.
import { applicable, extentOf, refuse } from '../base'
import { readClock } from '../data/clock'
import { namesUnit } from '../data/sheets/units'
import type { DataTable } from '../data/table'
import { conversionFactor, multiplied } from '../data/unit-conversion'
import { printable, quoted } from '../data/wording'
import type { Finding } from '../devices/evidence'

export const ROLES = ['drive', 'response', 'time'] as const
export type Role = (typeof ROLES)[number]

export type Units = Partial<Record<Role, string>>

/** A table, with the numbers, from 0, of the columns that are read from it. */
export type Source = { table: DataTable; drive: number; response?: number; time?: number }

export function unitIn(source: Source, role: Role): string | undefined {
  const unit = source[role] === undefined ? undefined : source.table.details[source[role]].unit
  return unit && namesUnit(unit) ? unit : undefined
}

/** What turns a source's numbers into `unit`: 1 if either unit is not known, and nothing if they are not of one kind. */
export function factorOf(source: Source, role: Role, unit?: string): number | undefined {
  const own = unitIn(source, role)
  return own && unit ? conversionFactor(own, unit) : 1
}

/**
 * The units of the first source that has any. A device keeps those that it has been `given`, if they are of the same
 * kind, since its parameters, its gain and its step duration are in them.
 */
export function chooseUnits(sources: Source[], given: Units = {}): Units {
  const entries = ROLES.map((role) => {
    const [wanted, first] = [given[role], sources.find((source) => unitIn(source, role))]
    const keeps = !first || (wanted && factorOf(first, role, wanted) !== undefined)
    return [role, keeps ? wanted : unitIn(first, role)]
  })
  return Object.fromEntries(entries) as Units
}

/** The source with its times mended and its columns in these units. `path` is the setting to blame if they cannot be. */
export function inUnits(given: Source, units: Units, path: string) {
  const times = given.time === undefined ? undefined : readClock(given.table, given.time).times
  const source = times?.some(Number.isFinite) ? given : { ...given, time: undefined }
  const { fileName: file, columns } = source.table
  const [values, details] = [[...source.table.values], [...source.table.details]]
  if (source.time !== undefined) values[source.time] = times!
  const findings = ROLES.map((role): Finding | false => {
    const [index, from, to] = [source[role]!, unitIn(source, role), units[role]]
    const factor = factorOf(source, role, to)
    if (factor === undefined)
      refuse(
        path,
        `${printable(file)} has ${quoted(columns[index])} in ${quoted(from!)}, which cannot be converted to the device's ${quoted(to!)}. Save it in ${quoted(to!)}, or choose another column as the ${role}.`,
      )
    if (factor === 1) return false
    values[index] = multiplied(values[index], factor)
    details[index] = { ...details[index], extent: extentOf(values[index]) }
    return { code: 'converted', file, column: columns[index], from: from!, to: to! }
  })
  return { ...source, table: { ...source.table, values, details }, findings: applicable(findings) }
}

/** The columns that are taken to be in these units, though they name none. */
export const findAssumedUnits = (source: Source, units: Units): Finding[] =>
  ROLES.flatMap((role) => {
    const [index, unit] = [source[role], units[role]]
    if (index === undefined || !unit || unitIn(source, role)) return []
    return { code: 'unit-assumed', file: source.table.fileName, column: source.table.columns[index], unit }
  })
