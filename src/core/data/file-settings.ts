// The settings by which a task or a device names a data file and its columns.
import { z } from 'zod'
import { described, expecting, limits, refuse, valueAt } from '../base'
import { columnIndex, type DataTable } from './table'

export const dataSections = ['task', 'device'] as const
export type DataSection = (typeof dataSections)[number]

/** The tables of the files that a study names. */
export type StudyData = Partial<Record<DataSection, DataTable>>

export const hasTables = (data?: StudyData): data is StudyData =>
  dataSections.some((section) => data?.[section])

/** The files that a host must read before the study can be resolved. */
export function dataFilesOf(study: unknown): { section: DataSection; file: string }[] {
  return dataSections.flatMap((section) => {
    const file = valueAt(study, `${section}.file`)
    return typeof file === 'string' && file ? [{ section, file }] : []
  })
}

const column = z.union([z.string(), z.number()], expecting("a column's name, or its number from 1"))

export function fileSetting(label: string, help: string) {
  const required = z.string(expecting('the name of a data file')).min(1)
  const description = { label, help, type: 'file' } as const
  return { required: described(required, description), optional: described(required.optional(), description) }
}

export function columnSetting(label: string, help: string) {
  return described(column.optional(), { label, help, type: 'column' })
}

export function columnsSetting(label: string, help: string, most = limits.columns) {
  const list = z.array(column, expecting(`a list of 1 to ${most} columns, such as ["x"]`))
  return described(list.min(1).max(most).optional(), { label, help, type: 'columns' })
}

export function requireTable(table: DataTable | undefined, path: string): DataTable {
  return table ?? refuse(path, 'This is missing. Choose a data file.')
}

export function namesOf(table: DataTable, columns: (string | number)[], path: string): string[] {
  const names = columns.map((column) => table.columns[columnIndex(table, column, path)])
  if (new Set(names).size < names.length) refuse(path, 'A column is listed twice. Remove the repeat.')
  return names
}
