import { read, SSF, type CellObject, type WorkBook } from '@e965/xlsx'
import { checkSize } from '../assemble'
import type { Decimal } from '../import-settings'
import { isComment } from '../sheets/cell-type'
import { Grid } from '../sheets/grid'
import { guessNumberStyle } from '../text-files/decimal'
import { Unreadable } from '../unreadable'

type Row = (string | number)[]

const DAMAGED = 'is a damaged or password-protected workbook. Save it again as .xlsx or CSV.'

/** A number comes as it is stored, never as its cell's format rounds it. */
function contentOf(cell?: CellObject): string | number {
  if (cell?.t === 'e') return '#N/A'
  // A formula that was never calculated has no value, which makes it a gap.
  if (cell?.v === undefined) return cell?.f ? '#N/A' : ''
  if (typeof cell.v !== 'number') return String(cell.v).trim()
  return cell.z && SSF.is_date(cell.z) ? SSF.format('yyyy-mm-dd hh:mm:ss', cell.v) : cell.v
}

function parse(bytes: Uint8Array): WorkBook {
  try {
    return read(bytes, { type: 'array', dense: true, cellNF: true, cellText: false, cellHTML: false })
  } catch {
    throw new Unreadable(DAMAGED)
  }
}

function readSheet(name: string, sheet: (CellObject[] | undefined)[], decimal?: Decimal) {
  const width = sheet.reduce((widest, cells) => Math.max(widest, cells?.length ?? 0), 0)
  checkSize(sheet.length, width)
  const rowAt = (index: number): Row => {
    const row = Array.from({ length: sheet[index] ? width : 0 }, (_, column) =>
      contentOf(sheet[index]?.[column]),
    )
    return row.some((cell) => cell !== '') ? row : []
  }
  // Numbers pasted into a sheet are often stored as text.
  const sample = Array.from({ length: Math.min(sheet.length, 2000) }, (_, index) => rowAt(index))
  const texts = sample.map((row) => row.filter((cell) => typeof cell === 'string'))
  const { style, notes } = guessNumberStyle(texts, true, decimal)
  const cells = (index: number) => rowAt(index).map(String)
  const grid = new Grid(
    { name, isSpaceSeparated: false, cells, text: (index) => cells(index).join('\t') },
    style,
  )
  for (let index = 0; index < sheet.length; index++) {
    const row = rowAt(index)
    if (isComment(String(row[0])) && row.slice(1).every((cell) => cell === ''))
      grid.addComment(index + 1, index)
    else grid.add(row, index + 1, index)
  }
  return { grid, notes }
}

/** A grid for each sheet. Lines are the sheet's own row numbers. */
export function readWorkbook(bytes: Uint8Array, decimal?: Decimal): { grids: Grid[]; notes: string[] } {
  const { SheetNames, Sheets } = parse(bytes)
  // The library leaves out a sheet that it cannot parse.
  if (!SheetNames.every((name) => Sheets[name])) throw new Unreadable(DAMAGED)
  const sheets = SheetNames.map((name) => readSheet(name, Sheets[name]['!data'] ?? [], decimal))
  return { grids: sheets.map(({ grid }) => grid), notes: sheets.flatMap(({ notes }) => notes) }
}
