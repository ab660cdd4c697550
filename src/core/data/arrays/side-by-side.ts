// Tables of all the arrays of one length, wherever in the file they are. Arrays of three dimensions are only in these.
// Studies name tables by number, so these come after all others, and never replace a choice that a study could rely on.
import { groupBy, highest, productOf, sum } from '../../base'
import { looksTransposed, MOST_CELLS, MOST_COLUMNS, type RawTable } from '../assemble'
import { type FoundTables, isTinyBeside, MOST_TABLES } from '../found'
import type { ImportSettings } from '../import-settings'
import { quantityOf } from '../quantities'
import { along, describeAxes, isDeep, isVector, type Member, readColumns } from './array-columns'
import { tableOf, withGivenRows } from './array-tables'
import { describeLeftOut, type FoundArray } from './tree'

/** The longest axis that is as long as a vector, or else one that dwarfs the others, or else the first. */
function sampleAxis(shape: number[], vectorLengths: Set<number>, transpose?: boolean): number {
  if (transpose !== undefined) return transpose ? shape.length - 1 : 0
  const shared = shape.filter((size) => vectorLengths.has(size))
  if (shared.length > 0) return shape.indexOf(Math.max(...shared))
  const dwarfing = shape.findIndex((size) => looksTransposed(productOf(shape) / size, size))
  return shape.length === 3 ? Math.max(0, dwarfing) : 0
}

const widthOf = (set: Member[]) => sum(set.map(({ width }) => width))
const cellsOf = (set: Member[]) => set[0].rows * widthOf(set)
/** Lists in three levels are also read as one matrix for each item. */
const isSliceOf = (path: string | null, whole: FoundArray) =>
  isDeep(whole) && path?.startsWith(`${whole.path}[`) === true

/** A vector goes by its name if that tells it apart, and all else by its path below the group that they share. */
function readSet(set: Member[]): RawTable {
  const groups = set[0].group.split('/').map((_, g, all) => `${all.slice(0, g + 1).join('/')}/`)
  const shared = groups.findLast((group) => set.every(({ path }) => path.startsWith(group))) ?? ''
  const unique = new Set(groupBy(set, ({ name }) => name).flatMap((like) => (like.length > 1 ? [] : like)))
  const titleOf = (member: Member) =>
    isVector(member) && unique.has(member) && /\D/.test(member.name)
      ? member.name
      : member.path.slice(shared.length)
  const columns = set.flatMap((member) => readColumns(member, titleOf(member)))
  return tableOf(
    set.length > 1 ? 'All arrays of this length' : set[0].path || null,
    columns,
    describeAxes(set),
  )
}

/** The sets that are worth a table: each with an array of three dimensions, and the largest unless it is one already. */
function findSets(arrays: FoundArray[], tables: RawTable[], transpose?: boolean) {
  const [vectors, deep] = [arrays.filter(isVector), arrays.filter(isDeep)]
  const lengths = new Set(vectors.map(({ array }) => array.shape[0]))
  const members = [...vectors, ...arrays.filter((found) => !isVector(found))]
    .filter(({ path }) => !deep.some((whole) => isSliceOf(path, whole)))
    .map((found) => along(found, sampleAxis(found.array.shape, lengths, transpose)))
  const all = groupBy(
    members.filter(({ width }) => width <= MOST_COLUMNS),
    ({ rows }) => rows,
  )
  const largest = all.length > 0 && highest(all, cellsOf)
  const isNew = (set: Member[]) =>
    set.length > 1 &&
    !tables.some(({ lines, columns }) => lines.length === set[0].rows && columns.length >= widthOf(set))
  let room = MOST_CELLS - sum(tables.map(({ lines, columns }) => lines.length * columns.length))
  const sets = all
    .filter((set) => set.some(isDeep) || (set === largest && isNew(set)))
    .filter((set) => widthOf(set) <= MOST_COLUMNS && (room -= cellsOf(set)) >= 0)
    .slice(0, MOST_TABLES)
  const kept = new Set(sets.flat())
  return { sets, tooLarge: members.filter((member) => isDeep(member) && !kept.has(member)) }
}

/** The tables that the user may mean, now that those of `sets` follow the others. */
function chooseAgain({ tables, plausible }: FoundTables, sets: Member[][]): number[] {
  const isUnread = (own: Member) => isDeep(own) || (own.axis > 0 && own.rows > MOST_COLUMNS)
  const widths = new Set(plausible.map((t) => tables[t].columns.length))
  // One table, or several that may be cycles. A lone vector is only the input of an array that no other table could hold.
  const isSettled = widths.size === 1 && !(widths.has(1) && sets.flat().some(isUnread))
  // Arrays with different clocks need not belong together row by row.
  const hasClocks = (set: Member[]) => set.filter(({ name }) => quantityOf(name) === 'time').length > 1
  if (isSettled || (plausible.length > 0 && sets.some(hasClocks))) return plausible
  const isTakenUp = ({ name, lines }: RawTable) =>
    sets.flat().some((own) => own.rows === lines.length || own.path === name || isSliceOf(name, own))
  const rowsOf = (t: number) => (t < tables.length ? tables[t].lines.length : sets[t - tables.length][0].rows)
  const all = [...sets.map((_, s) => tables.length + s), ...plausible.filter((t) => !isTakenUp(tables[t]))]
  const longest = Math.max(...all.map(rowsOf))
  const rivals = all.filter((t) => !isTinyBeside(rowsOf(t), longest))
  return plausible.length === 1 && rivals.length > 1 ? plausible : rivals
}

/** `choose` gives the file's other tables. The notes say where an array is that the chosen table lacks. */
export function withArraysSideBySide(
  choose: (settings: ImportSettings) => FoundTables,
  arrays: FoundArray[],
  settings: ImportSettings,
): FoundTables & { notes: string[] } {
  const whole = choose({ transpose: settings.transpose })
  const count = whole.tables.length
  const { sets, tooLarge } = findSets(arrays, whole.tables, settings.transpose)
  const leftOut = tooLarge.map(({ path, array }): [string, string] => [
    path,
    `has the shape (${array.shape.join(', ')}), and its table would pass the limit of ${MOST_COLUMNS} columns or ${MOST_CELLS} cells. Save only the part you need.`,
  ])
  if (sets.length === 0) return { ...choose(settings), notes: describeLeftOut(leftOut) }
  const plausible = settings.table ? [settings.table - 1] : chooseAgain(whole, sets)
  const { tables } = plausible.some((t) => t < count) ? choose(settings) : whole
  const added = sets.map((set, s) => {
    if (plausible.includes(count + s)) return withGivenRows(readSet(set), settings)
    for (const member of settings.table ? [] : set.filter(isDeep))
      if (!plausible.some((t) => t < count && isSliceOf(tables[t].name, member)))
        leftOut.push([
          member.path,
          `is in table ${count + s + 1}. To use it, set the import setting "table".`,
        ])
    return readSet(set)
  })
  return { tables: [...tables, ...added], plausible, notes: describeLeftOut(leftOut) }
}
