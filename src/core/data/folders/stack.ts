// The tables of a folder's files, one below the other.
import { extentOf, formatCount, groupBy, InputError, limits } from '../../base'
import { assemble, type RawColumn, TRANSPOSE_ADVICE } from '../assemble'
import { holdsNumbers, isEmptyColumn } from '../column-kinds'
import type { Labels } from '../labels'
import type { DataTable } from '../table'
import { conversionFactor, multiplied } from '../unit-conversion'
import { namesInWords, printable, quoted } from '../wording'
import { numberingDoubts } from './names'

const MOST_REMARKS = 10

export function refuseUnlike(odd: DataTable, usual: DataTable, difference: string, fix: string): never {
  throw new InputError(
    `${printable(odd.fileName)} ${difference}, unlike ${printable(usual.fileName)}. ${fix}, or narrow the pattern to leave it out.`,
  )
}

/** In the first file's order of columns. The file that is blamed is one that differs from most. */
function withSameColumns(parts: DataTable[]): DataTable[] {
  const kinds = groupBy(parts, ({ columns }) => JSON.stringify(columns.toSorted()))
  const [[usual], ...others] = kinds.sort((a, b) => b.length - a.length)
  for (const [odd] of others) {
    const [extra, lacking] = [
      [odd, usual],
      [usual, odd],
    ].map(([a, b]) => a.columns.filter((name) => !b.columns.includes(name)))
    const difference = extra.length > 0 ? `has ${namesInWords(extra)}` : `lacks ${namesInWords(lacking)}`
    refuseUnlike(odd, usual, `${difference} among its columns`, 'Give all files the same columns')
  }
  return parts.map((part) => {
    const places = new Map(part.columns.map((name, c) => [name, c]))
    const ordered = <T>(items: T[]) => usual.columns.map((name) => items[places.get(name)!])
    return { ...part, columns: usual.columns, values: ordered(part.values), details: ordered(part.details) }
  })
}

/** Each sentence once, with the files that it is about unless those are all. */
function gatherRemarks(parts: DataTable[], remarksOf: (part: DataTable) => string[]): string[] {
  const said = parts.flatMap((part) => [...new Set(remarksOf(part))].map((text) => ({ text, part })))
  const remarks = groupBy(said, ({ text }) => text).map((same) =>
    same.length === parts.length
      ? same[0].text
      : `In ${namesInWords(same.map(({ part }) => part.fileName))}: ${same[0].text}`,
  )
  const rest = remarks.splice(MOST_REMARKS).length
  return rest > 0 ? [...remarks, `Remarks on single files are not all shown (${rest} more).`] : remarks
}

function stackLabels(parts: DataTable[], c: number): Labels | undefined {
  const all = parts.flatMap(({ details }) => details[c].labels ?? [])
  const names = [...new Set(all.flatMap((own) => own.names))]
  if (all.length < parts.length || names.length > limits.classes) return undefined
  const codes = all.flatMap((own) => Array.from(own.codes, (code) => names.indexOf(own.names[code])))
  return { names, codes: Int8Array.from(codes) }
}

/** `starts` has the first row of each file, and then the number of rows. */
function stackColumn(parts: DataTable[], starts: number[], c: number): RawColumn {
  const model =
    parts.find(({ details }) => holdsNumbers(details[c])) ??
    parts.find(({ details }) => !isEmptyColumn(details[c])) ??
    parts[0]
  const [name, { kind, unit }] = [model.columns[c], model.details[c]]
  const values = new Float64Array(starts[parts.length])
  const converted: string[] = []
  parts.forEach((part, f) => {
    const own = holdsNumbers(part.details[c]) ? part.details[c].unit : unit
    const factor = own === unit ? 1 : own && unit && conversionFactor(own, unit)
    if (!factor)
      refuseUnlike(
        part,
        model,
        `has ${quoted(name)} in ${own ? quoted(own) : 'no unit'}`,
        'Save it in the same unit',
      )
    if (factor !== 1) converted.push(part.fileName)
    values.set(factor === 1 ? part.values[c] : multiplied(part.values[c], factor), starts[f])
  })
  const last = parts.length - 1
  return {
    name,
    kind,
    unit,
    values,
    length: starts[last] + parts[last].details[c].length,
    labels: stackLabels(parts, c),
    dates: parts.every(({ details }) => details[c].dates)
      ? parts.flatMap(({ details }) => details[c].dates!)
      : undefined,
    doubts:
      converted.length > 0
        ? [`the readings of ${namesInWords(converted)} are converted to ${quoted(unit!)}.`]
        : [],
    explainGap: (row) =>
      parts[starts.findLastIndex((start) => start <= row)].details[c].firstGap ?? 'the column has ended',
  }
}

function describeFiles(parts: DataTable[]): string {
  const [fewest, most] = extentOf(parts.map(({ rows }) => rows))
  const rows = `${fewest < most ? `${formatCount(fewest)} to ` : ''}${formatCount(most)} ${most > 1 ? 'rows' : 'row'}`
  const [first, last] = [parts[0], parts[parts.length - 1]].map(({ fileName }) => quoted(fileName))
  return parts.length > 1
    ? `${formatCount(parts.length)} files, from ${first} to ${last}, with ${rows} each.`
    : `One file, ${first}, with ${rows}.`
}

/** `ofFolder` are the doubts about which files were taken. Unless `missing` lists the markers, they are guessed here. */
export function stackTables(
  tables: DataTable[],
  fileName: string,
  ofFolder: string[],
  missing?: number[],
): DataTable {
  const parts = withSameColumns(tables)
  const starts = [0]
  for (const { rows } of parts) starts.push(starts[starts.length - 1] + rows)
  const files = parts.map((part, f) => ({ name: part.fileName, firstRow: starts[f] }))
  const lines = new Uint32Array(starts[parts.length])
  parts.forEach((part, f) => lines.set(part.lines, starts[f]))
  const columns = parts[0].columns.map((_, c) => stackColumn(parts, starts, c))
  const stacked = assemble(
    { name: null, headerLine: parts[0].headerLine, lines, columns, notes: [] },
    fileName,
    [],
    missing,
  )
  // A file of one row is one sample, however wide it is.
  const remarks = (pick: (part: DataTable) => string[]) =>
    gatherRemarks(parts, (part) =>
      pick(part).filter((text) => part.rows > 1 || !text.endsWith(TRANSPOSE_ADVICE)),
    )
  const details = stacked.details.map((own, c) => {
    const gap = stacked.values[c].findIndex(Number.isNaN)
    const file = files.findLast(({ firstRow }) => firstRow <= gap)
    return {
      ...own,
      markers: [...new Set([...own.markers, ...parts.flatMap((part) => part.details[c].markers)])],
      firstGap: own.firstGap && file ? `in ${quoted(file.name)}, ${own.firstGap}` : own.firstGap,
      doubts: [...(own.doubts ?? []), ...remarks((part) => part.details[c].doubts ?? [])],
    }
  })
  const doubts = [
    ...ofFolder,
    ...numberingDoubts(files.map(({ name }) => name)),
    ...remarks((part) => part.doubts),
  ]
  const notes = [
    describeFiles(parts),
    ...doubts,
    ...remarks((part) => part.notes),
    ...details.flatMap((own) => own.doubts),
  ]
  return { ...stacked, files, details, doubts, notes: [...new Set(notes)] }
}
