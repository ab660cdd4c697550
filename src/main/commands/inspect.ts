import { applicable, InputError } from '../../core/base'
import { holdsNumbers } from '../../core/data/column-kinds'
import { doubtsAbout } from '../../core/data/doubts'
import { type ImportSettings, importSettingsSchema } from '../../core/data/import-settings'
import {
  type ColumnInspection,
  type Inspection,
  inspectReading,
  type TableInspection,
} from '../../core/data/inspect'
import { loadReaderFor } from '../../core/data/on-demand'
import { readFile } from '../../core/data/read'
import { type DataTable, withDoubt } from '../../core/data/table'
import { linesInWords, printable, quoted, spanInWords } from '../../core/data/wording'
import { type ColumnChoice, pairInWords } from '../../core/measurements/columns'
import { type FileMeaning, interpretFile } from '../../core/measurements/preview-file'
import { readSource } from '../data-source'
import { inColumns, printText } from './output'
import { withReadingBar } from './progress-bar'
import { report, reportWarnings } from './report'

/** Each import setting as it was typed. */
export type Flags = { [Key in keyof ImportSettings]?: Key extends 'transpose' ? boolean : string }

/** Those of a command that reads sweeps. */
export type SweepFlags = Flags & Partial<Record<keyof ColumnChoice, string>>

const numberOrText = (text: string) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : text)

export function settingsOf(flags: Flags): ImportSettings {
  const entries = Object.entries(flags)
    .filter(([key]) => key in importSettingsSchema.shape)
    .map(([key, text]) => {
      if (typeof text === 'boolean') return [key, text]
      if (key !== 'missing') return [key, numberOrText(text)]
      return [key, text === 'none' ? [] : text.split(',').map(numberOrText)]
    })
  const { data, error } = importSettingsSchema.safeParse(Object.fromEntries(entries))
  if (data) return data
  const flagOf = (key: PropertyKey) => `--${String(key).replace(/[A-Z]/, '-$&').toLowerCase()}`
  throw new InputError(error.issues.map(({ path, message }) => ({ path: flagOf(path[0]), message })))
}

/** The columns that flags name. Digits are a column's number, unless a column has that name. */
export function columnsNamed({ drive, response, time }: SweepFlags, table: DataTable): ColumnChoice {
  const column = (word?: string) =>
    word && /^\d+$/.test(word) && !table.columns.includes(word) ? Number(word) : word
  return { drive: column(drive), response: column(response), time: column(time) }
}

function columnNotes({ name, gapLines, missing, length, kind }: ColumnInspection, rows: number): string[] {
  return applicable([
    gapLines.length > 0 && `Column ${quoted(name)} has no number on ${linesInWords(gapLines, missing)}.`,
    holdsNumbers({ kind }) && length < rows && `Column ${quoted(name)} ends after row ${length}.`,
  ])
}

function tableReport(table: TableInspection, index: number): string[] {
  const { name, rows, firstLine, lastLine, headerLine, columns, notes, files } = table
  const title = `Table ${index + 1}${name === null ? '' : ` ${quoted(name)}`}`
  const header = headerLine ? `, names on line ${headerLine}` : ''
  const keys = ['name', 'unit', 'kind', 'first', 'last', 'min', 'max', 'missing'] as const
  const cells = columns.map((column, at) => [
    `${at + 1}`,
    ...keys.map((key) => printable(`${column[key] ?? ''}`)),
  ])
  return [
    '',
    `${title}: ${rows} ${rows === 1 ? 'row' : 'rows'}${files ? ', those of the first file' : ''} on ${spanInWords(firstLine, lastLine)}${header}`,
    ...inColumns([['', ...keys], ...cells]),
    ...notes,
    ...columns.flatMap((column) => columnNotes(column, rows)),
  ]
}

function meaningInWords({ likelyUse, readings, asLabels, asRecording }: FileMeaning): string {
  const input = asRecording?.input === undefined ? 'an input of your own' : quoted(asRecording.input)
  return {
    series: () => 'a series',
    loop: () => `a loop: ${readings.map(pairInWords).join(', or else ')}`,
    labels: () => `labelled data, with the classes in ${quoted(asLabels.choices[0].label)}`,
    'own-input': () => `a recording of responses to ${input}`,
  }[likelyUse]()
}

function describeFile(
  { fileName, format, encoding, separator, decimal, notes, tables }: Inspection,
  meaning: FileMeaning,
): string {
  const dialect =
    format === 'text' ? `, encoding ${encoding}, separator ${separator}, decimal ${decimal}` : ''
  return [
    `${printable(fileName)}: ${format}${dialect}`,
    `It looks like ${meaningInWords(meaning)}.`,
    ...notes,
    ...tables.flatMap(tableReport),
  ].join('\n')
}

export async function inspectCommand(file: string, flags: Flags): Promise<void> {
  const settings = settingsOf(flags)
  const { name, bytes, notes } = readSource(file)
  await loadReaderFor(bytes, name)
  const reading = withReadingBar(bytes, (onProgress) => readFile(bytes, name, settings, onProgress))
  reading.guesses.notes.push(...notes)
  const [inspection, meaning] = [inspectReading(reading, name, settings), interpretFile(reading)]
  const { use, likelyUse, readings } = meaning
  const pairs = readings.map(({ drive, response }) => ({ drive, response }))
  report({ ...inspection, use, likelyUse, readings: pairs })
  // The text has these among its notes.
  const used = reading.plausible.map((index) => notes.reduce(withDoubt, reading.tables[index]))
  const doubts = used.flatMap((table) => doubtsAbout(table, [...table.columns.keys()]))
  reportWarnings(doubts.map((message) => ({ code: 'doubtful-file', message })))
  await printText(describeFile(inspection, meaning))
}
