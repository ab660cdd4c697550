// From what a caller passes to the core's tables. The package does not export these.
import { formatCount, InputError, refuse, valueAt } from '../core/base'
import { columnOf, tableOf, withGivenRows } from '../core/data/arrays/array-tables'
import { assemble, checkSize } from '../core/data/assemble'
import { readWorkbook } from '../core/data/binary/workbook'
import { dataFilesOf, type StudyData, tablesOf, takesAllTables } from '../core/data/file-settings'
import { checkFolderSize, packFiles } from '../core/data/folders/archive'
import { chooseFamily, lastPartOf, namesMatching } from '../core/data/folders/names'
import { type ImportSettings, importSettingsSchema } from '../core/data/import-settings'
import { provideWorkbookReader } from '../core/data/on-demand'
import { namingFile, readTables } from '../core/data/read'
import { arrangeByTime } from '../core/data/row-order'
import { type DataTable, withDoubt } from '../core/data/table'
import { quoted } from '../core/data/wording'
import { parseStudy } from '../core/study/parse'
import type { StudyDraft } from '../core/study/schema'

provideWorkbookReader(readWorkbook)

type Arrays = Record<string, ArrayLike<number> | undefined>
type Contents = Uint8Array | Arrays

const isBytes = (contents: Contents): contents is Uint8Array => ArrayBuffer.isView(contents)

export function checkImportSettings(settings: unknown = {}): ImportSettings {
  const { data, error } = importSettingsSchema.safeParse(settings)
  if (data) return data
  throw new InputError(error.issues.map(({ path, message }) => ({ path: path.join('.'), message })))
}

/** A copy. Anything but a number is refused, since JavaScript would read `null` and '' as 0. */
export function numbersIn(values: ArrayLike<number>, name: string): Float64Array {
  if (typeof values !== 'object' || !values?.length)
    refuse(name, 'This is empty, or no array. Give an array of numbers.')
  return Float64Array.from(values, (value: unknown, at) =>
    typeof value === 'number'
      ? value
      : refuse(name, `Item ${at} is not a number. Give numbers, with NaN for a gap.`),
  )
}

export function tableOfColumns(arrays: Arrays, name: string, settings: ImportSettings = {}): DataTable {
  const columns = Object.entries(arrays).flatMap(([key, values]) =>
    values === undefined ? [] : columnOf(key, numbersIn(values, key), null),
  )
  if (columns.length === 0) throw new InputError(`${quoted(name)} has no columns. Give an array for each.`)
  const [first, rows] = [columns[0].name, columns[0].values.length]
  for (const { name: key, values } of columns)
    if (values.length !== rows)
      refuse(
        key,
        `This has ${formatCount(values.length)} values, and ${quoted(first)} has ${formatCount(rows)}. Give arrays of one length.`,
      )
  return namingFile(name, () => {
    checkSize(rows, columns.length)
    return arrangeByTime(
      assemble(withGivenRows(tableOf(null, columns), settings), name, [], settings.missing ?? []),
    )
  })
}

export const tablesIn = (contents: Contents, name: string, settings: ImportSettings, takesAll?: boolean) =>
  isBytes(contents)
    ? readTables(contents, name, settings, takesAll)
    : [tableOfColumns(contents, name, settings)]

/** The file of this name, or else those of this folder or pattern as one archive. `path` is the setting to blame. */
function findSource(file: string, files: Record<string, Contents>, path: string) {
  if (Object.hasOwn(files, file)) return { name: file, contents: files[file], notes: [] }
  const pattern = lastPartOf(file).includes('*') ? lastPartOf(file) : undefined
  const folder = pattern ? file.slice(0, -pattern.length) : file.replace(/\/?$/, '/')
  const within = Object.keys(files)
    .filter((key) => key === folder + lastPartOf(key))
    .map(lastPartOf)
  const { names, notes } =
    pattern || within.length === 0
      ? { names: namesMatching(pattern ?? '*', within), notes: [] }
      : chooseFamily(file, within)
  if (names.length === 0)
    refuse(
      path,
      pattern
        ? `Pass the contents of the files in "files", under keys that match ${JSON.stringify(file)}.`
        : `Pass the contents of this file in "files", under the key ${JSON.stringify(file)}.`,
    )
  const chosen = names.map((name) => {
    const bytes = files[folder + name]
    if (!isBytes(bytes))
      refuse(path, 'Columns cannot stand in for the files of a folder. Join them, and name them as one file.')
    return { name, bytes, size: bytes.length }
  })
  checkFolderSize(file, chosen)
  const { name, bytes } = packFiles(chosen, lastPartOf(folder.slice(0, -1)))
  return { name, contents: bytes, notes }
}

export function readStudyData(study: StudyDraft, files: Record<string, Contents>): StudyData {
  const parsed = parseStudy(study)
  const read = dataFilesOf(parsed).map(({ section, path, file }) => {
    const { name, contents, notes } = findSource(file, files, path)
    const settings = checkImportSettings(valueAt(parsed, `${section}.import`))
    const tables = tablesIn(contents, name, settings, takesAllTables(parsed, section))
    return { section, setting: path, tables: tables.map((table) => notes.reduce(withDoubt, table)) }
  })
  return tablesOf(read)
}
