// The settings by which a task or a device names a data file and its columns.
import { z } from 'zod'
import {
  described,
  expecting,
  InputError,
  integerBetween,
  limits,
  oneOf,
  refuse,
  trueOrFalse,
  valueAt,
} from '../base'
import { importSettingsSchema } from './import-settings'
import { columnIndex, type DataTable } from './table'

export const dataSections = ['task', 'device'] as const
export type DataSection = (typeof dataSections)[number]

/** The tables of the files that a study names. */
export type StudyData = Partial<Record<DataSection, DataTable>>

export const hasTables = (data?: StudyData): data is StudyData =>
  dataSections.some((section) => data?.[section])

/** The files that a host must read before the study can be resolved. */
export function dataFilesOf(study: unknown): { section: DataSection; path: string; file: string }[] {
  return dataSections.flatMap((section) => {
    const listed = ['moreFiles', 'stepFiles'].flatMap((key) => {
      const files = valueAt(study, `${section}.${key}`)
      return Array.isArray(files) ? files.map((_, i) => `${section}.${key}.${i}`) : []
    })
    const paths = [`${section}.file`, ...listed, `${section}.background`]
    return paths.flatMap((path) => {
      const file = valueAt(study, path)
      return typeof file === 'string' && file ? [{ section, path, file }] : []
    })
  })
}

/** A step file is written by this program, so the import settings of an instrument's files are not for it. */
export const isStepFile = (path: string) => path.includes('.stepFiles.')

/** Whether the task's inputs come from the device's own file. */
export const sharesFile = (study: unknown) =>
  valueAt(study, 'task.file') !== undefined && valueAt(study, 'task.file') === valueAt(study, 'device.file')

/** Whether input and responses are columns of one table, and so have to be read alike to stay in step. */
export const sharesTable = (study: unknown) =>
  sharesFile(study) && valueAt(study, 'task.import.table') === valueAt(study, 'device.import.table')

/** Whether this section takes all the tables of a file, as cycles of one device or as recordings of one series. */
export const takesAllTables = (study: unknown, section: DataSection): boolean =>
  ['model', 'parameters', 'cycles', 'recordings'].some(
    (key) => valueAt(study, `${section}.${key}`) !== undefined,
  ) ||
  valueAt(study, `${section}.decide`) === 'mean' ||
  (section === 'device' &&
    (sharesFile(study) || valueAt(study, 'device.responses') !== undefined) &&
    takesAllTables(study, 'task'))

const recentJoins = new WeakMap<DataTable, { parts: DataTable[]; joined: DataTable }>()

/** The first table of the first file, with all the others as its companions. The same tables give the same object. */
export function joinTables(byFile: DataTable[][]): DataTable {
  const parts = byFile.flat()
  if (parts.length === 1) return parts[0]
  const known = recentJoins.get(parts[0])
  if (known?.parts.length === parts.length && known.parts.every((part, i) => part === parts[i]))
    return known.joined
  const [first, ...companions] = byFile.flatMap((tables) =>
    tables.map((table, t) => ({ ...table, isFirstOfFile: t === 0 })),
  )
  const joined = { ...first, companions }
  recentJoins.set(parts[0], { parts, joined })
  return joined
}

const recentBackgrounds = new WeakMap<DataTable, DataTable>()

/** The same tables give the same object. */
function withBackground(table: DataTable, background: DataTable): DataTable {
  if (recentBackgrounds.get(table)?.background !== background)
    recentBackgrounds.set(table, { ...table, background })
  return recentBackgrounds.get(table)!
}

/** `files` are those of {@link dataFilesOf}, each with the setting that names it. */
export function tablesOf(files: { section: DataSection; setting: string; tables: DataTable[] }[]): StudyData {
  const background = files.find(({ setting }) => setting === 'device.background')
  const [task, device] = dataSections.map((section) => {
    const own = files.filter((file) => file.section === section && file !== background)
    return own.length > 0 ? joinTables(own.map(({ tables }) => tables)) : undefined
  })
  return { task, device: device && background ? withBackground(device, background.tables[0]) : device }
}

const column = z.union([z.string(), z.number()], expecting("a column's name, or its number from 1"))

export function fileSetting(label: string, help: string) {
  const required = z.string(expecting('the name of a data file')).min(1)
  const description = { label, help, type: 'file' } as const
  return { required: described(required, description), optional: described(required.optional(), description) }
}

export function columnSetting(label: string, help: string, { takesWords = false } = {}) {
  return described(column.optional(), { label, help, type: 'column', takesWords })
}

export function columnsSetting(label: string, help: string, most = limits.columns) {
  const list = z.array(column, expecting(`a list of 1 to ${most} columns, such as ["x"]`))
  return described(list.min(1).max(most).optional(), { label, help, type: 'columns' })
}

const MOST_FILES = 200
const fileNames = z.array(
  z.string(expecting('the name of a data file')).min(1),
  expecting(`a list of up to ${MOST_FILES} files`),
)

/** How a device that is fitted reads its sweeps. */
export const sweepFileSettings = {
  /** Further measurements of the same device, read with the same settings. */
  moreFiles: fileNames.max(MOST_FILES).optional(),
  import: importSettingsSchema.optional(),
  /** Which tables and groups of columns are used: all, the named columns of each table, or one by its number. */
  cycles: z
    .union(
      [oneOf(['all', 'first']), integerBetween(1, 1e6)],
      expecting('"all", "first", or the number of one cycle'),
    )
    .optional(),
  /** Whether the response was stored without its sign. */
  magnitude: trueOrFalse.optional(),
}

export const asFileKeys = ([file, ...more]: string[]) => ({ file, moreFiles: more[0] ? more : undefined })

export function requireTable(table: DataTable | undefined, path: string): DataTable {
  return table ?? refuse(path, 'This is missing. Choose a data file.')
}

export function namesOf(table: DataTable, columns: (string | number)[], path: string): string[] {
  const names = columns.map((column) => table.columns[columnIndex(table, column, path)])
  if (new Set(names).size < names.length) refuse(path, 'A column is listed twice. Remove the repeat.')
  return names
}

/** The table that the settings choose, or the only plausible one. With `takesAll`, several that are cycles will do too. */
export function requireTables(
  cycles: DataTable[] | undefined,
  ambiguity: string | undefined,
  takesAll: boolean,
): DataTable[] {
  if (!cycles || (ambiguity && !takesAll)) throw new InputError(ambiguity!)
  return cycles
}
