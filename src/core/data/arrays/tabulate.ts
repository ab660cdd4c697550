// Which arrays of a file are the columns of one table.
import { groupBy, productOf, sum } from '../../base'
import { checkCells, checkSize, MOST_COLUMNS, TRANSPOSE_ADVICE } from '../assemble'
import type { FoundTables } from '../found'
import type { ImportSettings } from '../import-settings'
import { isSignalQuantity, quantityOf } from '../quantities'
import { Unreadable } from '../unreadable'
import { along, describeAxes, isDeep, isVector, type Member, readColumns } from './array-columns'
import { chooseAmong, tableOf } from './array-tables'
import { withArraysSideBySide } from './side-by-side'
import { type ArrayFile, describeLeftOut, findArrays, type FoundArray, vectorOf } from './tree'
import { secondsBetween } from './waveforms'

const MOST_REASONS = 5

const isOneQuantity = ({ name }: FoundArray) => isSignalQuantity(quantityOf(name))

/** A matrix has a sample in each row, unless the file itself says otherwise: by a vector's length, or by names. */
function orient(found: FoundArray, vectorLengths: Set<number>, transpose?: boolean): Member {
  const [height, width = 1] = found.array.shape
  const isShownWide =
    width > height && !vectorLengths.has(height) && (vectorLengths.has(width) || isOneQuantity(found))
  const isTurned =
    width > 1 &&
    (transpose ?? (isShownWide || (width > height && found.array.details.columnNames?.length === height)))
  return along(found, isTurned ? 1 : 0)
}

/** Vectors of one length form a table, with the matrices beside them. So do matrices such as V and I. Any other matrix is a table. */
function gather(members: Member[]): Member[][] {
  const sets = groupBy(members, ({ group, rows }) => `${rows} ${group}`).flatMap((set) =>
    set.some(isVector) || set.every(isOneQuantity) ? [set] : set.map((matrix) => [matrix]),
  )
  // Oscilloscopes give each channel a group of its own, and a time may stand above the groups that share it.
  const isLone = (set: Member[]) =>
    set.every(isVector) && set.filter(({ name }) => quantityOf(name) !== 'time').length <= 1
  const full = sets.filter((set) => !isLone(set))
  const joined = groupBy(sets.filter(isLone).flat(), ({ rows }) => rows).filter(([shared, second]) => {
    const below = second
      ? []
      : full.filter(([{ rows, path }]) => rows === shared.rows && path.startsWith(shared.group))
    for (const set of below) set.unshift(shared)
    return below.length === 0
  })
  const places = new Map(members.map((member, place) => [member, place]))
  return [...full, ...joined].sort((a, b) => places.get(a[a.length - 1])! - places.get(b[b.length - 1])!)
}

/**
 * Where groups with differing times are joined, each time goes before its signal, and all count from one date. That is
 * the form in which a table's channels are put on one clock.
 */
function withTimesFirst(set: Member[]): Member[] {
  const clocks = set.filter(({ name, width }) => width === 1 && quantityOf(name) === 'time')
  if (groupBy(clocks, ({ group }) => group).length < 2) return set
  const origin = clocks[0].array.details.date
  const times = clocks.map(({ array: { read, details } }) => {
    const delay = origin && details.date ? secondsBetween(origin, details.date) : 0
    return read().map((time) => time + delay)
  })
  if (times.every((own) => own.every((time, row) => Object.is(time, times[0][row])))) return set
  const dated = clocks.map((clock, c) => ({ ...clock, array: vectorOf(times[c], clock.array.details.unit) }))
  return groupBy([...dated, ...set.filter((member) => !clocks.includes(member))], ({ group }) => group).flat()
}

function readSet(set: Member[]) {
  const last = set[set.length - 1]
  checkSize(last.rows, sum(set.map(({ width }) => width)))
  const isBareMatrix = set.length === 1 && !isVector(last)
  const areDistinct = new Set(set.map(({ name }) => name)).size === set.length
  const columns = set.flatMap((member) =>
    readColumns(member, isBareMatrix ? '' : areDistinct ? member.name : member.path),
  )
  const isOneGroup = set.slice(1).every(({ group }) => group === last.group)
  return tableOf(
    (isBareMatrix ? last.path : isOneGroup ? last.group : '') || null,
    columns,
    describeAxes(set),
  )
}

/** The tables of a file, with notes on what was left out. */
export function tabulate(
  { tree, tables = [], doubts = [] }: ArrayFile,
  settings: ImportSettings,
): FoundTables & { notes: string[] } {
  const { arrays, leftOut } = findArrays(tree)
  const vectorLengths = new Set(arrays.filter(isVector).map(({ array }) => array.shape[0]))
  const members = arrays
    .filter((found) => !isDeep(found))
    .map((found) => orient(found, vectorLengths, settings.transpose))
  for (const { path, width } of members)
    if (width > MOST_COLUMNS)
      leftOut.push([path, `has ${width} columns, over the limit of ${MOST_COLUMNS}. ${TRANSPOSE_ADVICE}`])
  const sets = gather(members.filter(({ width }) => width <= MOST_COLUMNS))
  checkCells(sum(sets.flat().map(({ array }) => productOf(array.shape))))
  const inOrder = [...tables, ...sets.map(withTimesFirst).map(readSet)]
  const found = withArraysSideBySide((given) => chooseAmong(inOrder, given), arrays, settings)
  const notes = [...doubts, ...describeLeftOut(leftOut), ...found.notes]
  if (found.tables.length === 0)
    throw new Unreadable(
      [
        'has no vector or matrix of numbers that can be read.',
        ...(notes.length > 0
          ? notes.slice(0, MOST_REASONS)
          : ['Save the readings as arrays, with one sample per row.']),
      ].join(' '),
    )
  return { ...found, notes }
}
