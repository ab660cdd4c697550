import type { Decimal } from '../import-settings'
import { GROUPED, numberIn, type NumberStyle, OTHER_MINUS } from '../sheets/cell-type'
import { splitUnit } from '../sheets/units'
import { quoted } from '../wording'

const OTHER = { point: 'comma', comma: 'point' } as const
/** With more points than this allows, whole columns use them, and the point is the safer reading. */
const COMMAS_PER_STRAY_POINT = 5
const MARK = { point: '.', comma: ',' }

/** The cells whose mark can only be the decimal one, and those like 1,234 whose mark may group thousands. */
function evidenceFor(decimal: Decimal, cells: string[]): { sure: string[]; unsure: string[] } {
  const readable = cells.filter(
    (cell) => /[.,]/.test(cell) && !Number.isNaN(numberIn(cell, { decimal, isGrouped: true })),
  )
  const isUnsure = (cell: string) => GROUPED[OTHER[decimal]].test(cell)
  const readsEitherWay = (cell: string) => /^[-+−–]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)
  return {
    sure: readable.filter((cell) => !readsEitherWay(cell)),
    unsure: readable.filter((cell) => cell.includes(MARK[decimal]) && isUnsure(cell)),
  }
}

/** Fewer different readings than this, in a long file, are a setting such as a range of "10 mA". */
const FEWEST_READINGS = 12

/** Whether numbers are written with another minus, or with units. */
function findDecorations(rows: string[][]): Pick<NumberStyle, 'hasOtherMinus' | 'hasUnits'> {
  const decorated = new Set(
    rows.flatMap((row) => [...row.keys()].filter((column) => OTHER_MINUS.test(row[column]))),
  )
  const areRowsNumbered = rows.every(([first]) => /^\(\d+\)$/.test(first))
  const unitRows = rows.filter((row) => row.some(splitUnit))
  const readings = new Set(unitRows.flat().filter(splitUnit))
  return {
    hasOtherMinus:
      !areRowsNumbered &&
      decorated.size > 0 &&
      !rows.some((row) => row.some((cell, column) => decorated.has(column) && /^-[\d.,]+$/.test(cell))),
    hasUnits:
      4 * unitRows.length > rows.length &&
      readings.size >= Math.min(FEWEST_READINGS, Math.max(2, rows.length / 2)),
  }
}

/** `rows` are a sample of the file. `commaSeparates` makes a decimal comma the less likely reading. */
export function guessNumberStyle(
  rows: string[][],
  commaSeparates: boolean,
  given?: Decimal,
): { style: NumberStyle; notes: string[] } {
  const decorations = findDecorations(rows)
  const cells = rows
    .flat()
    .map(
      (cell) =>
        (decorations.hasUnits && splitUnit(cell)?.digits) ||
        (decorations.hasOtherMinus ? cell.replace(OTHER_MINUS, '-$1$2') : cell),
    )
  const evidence = { point: evidenceFor('point', cells), comma: evidenceFor('comma', cells) }
  const { point, comma } = evidence
  const isUndecided = point.sure.length + comma.sure.length === 0
  const prefersComma = isUndecided
    ? !commaSeparates && comma.unsure.length > point.unsure.length
    : comma.sure.length > COMMAS_PER_STRAY_POINT * point.sure.length
  const decimal = given ?? (prefersComma ? 'comma' : 'point')

  const own = evidence[decimal]
  const other = evidence[OTHER[decimal]]
  const showsGrouping = own.sure.some((cell) => GROUPED[decimal].test(cell))
  const isGrouped = other.sure.length === 0 && (showsGrouping || given !== undefined)

  const notes: string[] = []
  if (!given && isUndecided && decimal === 'comma')
    notes.push(
      `The comma in ${quoted(comma.unsure[0])} is read as a decimal mark. If it groups thousands, set "decimal" to "point".`,
    )
  const [unread] = isGrouped ? [] : [...other.sure, ...other.unsure]
  if (unread)
    notes.push(
      `The decimal mark is the ${decimal}, so ${quoted(unread)} is not read as a number. If it is one, set "decimal".`,
    )
  if (decorations.hasOtherMinus)
    notes.push(
      `Numbers such as ${quoted(rows.flat().find((cell) => OTHER_MINUS.test(cell))!)} are read as negative.`,
    )
  return { style: { decimal, isGrouped, ...decorations }, notes }
}
