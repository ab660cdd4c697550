// The columns of a recording, row by row: its runs end to end, and less its background.
import { formatCount, mean, refuse, sum } from '../base'
import { findJoins, joinParts, lengthsOf, readParts } from '../data/split-recordings'
import { columnIndex, type DataTable, usedColumns } from '../data/table'
import { printable } from '../data/wording'
import type { Recorded } from './recorded-settings'

export const rowsPerSampleOf = ({ readingsPerSample = 1, rowsPerStep }: Recorded) =>
  readingsPerSample * rowsPerStep

function readColumns(device: Recorded, table: DataTable, columns: (string | number)[], path: string) {
  const [{ runs }, gaps] = [device, device.import?.gaps]
  // A gap beside a join would be dropped, or bridged from another sample or run.
  const edges = () => [0, ...(runs || table.files ? findJoins(table).flatMap((row) => [row - 1, row]) : [])]
  const hasGapAt = (rows: number[]) =>
    columns.some((column) => {
      const values = table.values[columnIndex(table, column, path)]
      return rows.some((row) => Number.isNaN(values[row]))
    })
  if (gaps === 'trim' || (gaps && hasGapAt(edges())))
    refuse(
      'device.file',
      'Dropping rows would shift the responses against the drive. Interpolate the gaps, and let each file or run start and end with a row that has none.',
    )
  const parts = readParts(table, columns, { isSeparate: runs !== undefined, gaps, path: 'device.file' })
  if (!runs) return joinParts(parts)
  const [lengths, wanted] = [lengthsOf(parts), runs.map((samples) => samples * rowsPerSampleOf(device))]
  if (lengths.length !== runs.length) {
    const joined = joinParts(parts)
    // The responses need not mark the joins themselves, if they have just the rows of all the runs.
    if (joined[0].length === sum(wanted)) return joined
    refuse(
      'device.file',
      `The input has ${runs.length} runs, and ${printable(table.fileName)} has ${lengths.length}. Give the responses to each run, in the same order.`,
    )
  }
  const short = wanted.findIndex((rows, r) => lengths[r] < rows)
  if (short >= 0)
    refuse(
      'device.file',
      `Run ${short + 1} of ${printable(table.fileName)} has ${formatCount(lengths[short])} rows, and its input needs ${formatCount(wanted[short])}. Cut the input to the same length, or leave that run out.`,
    )
  return joinParts(
    parts.map((own, r) => ({ columns: own.columns.map((values) => values.subarray(0, wanted[r])) })),
  )
}

/** A background as long as the recording is taken off row by row, and one as long as a sample off each. Any other is averaged. */
function readBackground(device: Recorded, table: DataTable, rows: number): Float64Array[] | undefined {
  const { background: file, backgroundColumns: named, responses = [] } = device
  const path = named ? 'device.backgroundColumns' : 'device.background'
  if (named && responses.length % named.length !== 0)
    refuse(
      path,
      `${named.length} columns cannot be shared among ${responses.length} responses. Give one, or one for each.`,
    )
  if (file === undefined) return named && readColumns(device, table, named, path)
  const own = table.background ?? refuse(path, 'This file was not read. Choose it again.')
  const columns = usedColumns(own, named ?? responses, device.import?.gaps, path)
  const [{ length }] = columns
  if (length === rows || length === rowsPerSampleOf(device)) return columns
  if ((device.readingsPerSample ?? 1) > 1 && length > 1)
    refuse(
      'device.background',
      `${printable(own.fileName)} has ${formatCount(length)} rows, and a sample has ${formatCount(rowsPerSampleOf(device))}. Give a background that was measured as a sample is.`,
    )
  return columns.map((values) => Float64Array.of(mean(values)))
}

/** A short list of background columns repeats along the responses. */
export const backgroundOf = <T>(columns: T[], response: number) => columns[response % columns.length]

export function readResponses(device: Recorded, table: DataTable): Float64Array[] {
  const columns = readColumns(device, table, device.responses ?? [], 'device.responses')
  const background = readBackground(device, table, columns[0].length)
  if (!background) return columns
  return columns.map((values, c) => {
    const own = backgroundOf(background, c)
    return values.map((value, row) => value - own[row % own.length])
  })
}
