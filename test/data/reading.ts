import { readWorkbook } from '../../src/core/data/binary/workbook'
import { provideWorkbookReader } from '../../src/core/data/on-demand'
import type { ImportSettings } from '../../src/core/data/import-settings'
import { inspectReading } from '../../src/core/data/inspect'
import { readFile, readTables } from '../../src/core/data/read'

provideWorkbookReader(readWorkbook)

export const readTable = (bytes, fileName, settings?) => readTables(bytes, fileName, settings)[0]

type Contents = string | Uint8Array

const bytesOf = (contents: Contents) => (typeof contents === 'string' ? Buffer.from(contents) : contents)

export const read = (contents: Contents, settings?: ImportSettings) =>
  readTable(bytesOf(contents), 'data.txt', settings)

export const inspect = (contents: Contents, settings?: ImportSettings) =>
  inspectReading(readFile(bytesOf(contents), 'data.txt', settings), 'data.txt', settings)

/** What the file's reader left out or doubts. */
export const doubtsOf = (contents: Contents) => readFile(bytesOf(contents), 'data.txt').guesses.notes

/** The numeric columns of the chosen table, by name. */
export function numbers(contents: Contents, settings?: ImportSettings): Record<string, number[]> {
  const { columns, values, details } = read(contents, settings)
  return Object.fromEntries(
    columns.flatMap((name, index) => (details[index].kind === 'number' ? [[name, [...values[index]]]] : [])),
  )
}

export const V = [0, 0.5, 1.25, 0.5, 0, -0.5, -1.25, -0.5]
export const I = [1e-9, 0.002, 0.0075, 0.004, -1e-9, -0.001, -0.0065, -0.003]

/** A line for each point of a small loop. */
export const sweep = (line: (v: number, i: number, k: number) => string) =>
  V.map((v, k) => `${line(v, I[k], k)}\n`).join('')

export const german = (text: string) => text.replaceAll('.', ',')
