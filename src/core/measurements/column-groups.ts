// Sweeps that were saved side by side: each with a drive of its own, or all beside one drive.
import { extentOf, overlapOf, residualsOf, squaredDeviations, squaredDistance, width } from '../base'
import { isUnnamed } from '../data/assemble'
import { wordsOf } from '../data/quantities'
import type { DataTable } from '../data/table'
import { correlate } from './column-relations'
import { withoutGaps } from './column-shape'
import { describeSignals, haveOneStem, type Signal } from './signals'

/** Columns by their numbers from 0. */
export type ColumnGroup = Record<'drive' | 'response', number>

/** Columns are alike if their ranges share this much of both together. Responses vary more between cycles. */
const ALIKE = { drive: 0.3, response: 0.1 }
/** Columns with no names are responses to one drive if they correlate so well. */
const SIMILAR = 0.9
/** A column with no name repeats a drive only if it has this share of its regularity, which a response lacks. */
const AS_REGULAR = 0.7

function overlaps({ details }: DataTable, one: Signal, other: Signal, least: number): boolean {
  const [first, second] = [one, other].map(({ index }) => details[index].extent)
  return width(overlapOf(first, second)) > least * width(extentOf([...first, ...second]))
}

/** Whether `other` could be the same quantity as `own` in another sweep: by its name, or if it has none by its range. */
function isRepeat(table: DataTable, own: Signal, other: Signal, role: keyof typeof ALIKE): boolean {
  if (!haveOneStem(own, other) && !(isUnnamed(other.name) && overlaps(table, own, other, ALIKE[role])))
    return false
  if (!describeSignals(table).isUsable(other)) return false
  if (role === 'response') return true
  const { directions, regularity } = other.shape()
  return (
    directions >= Math.max(1, own.shape().directions) &&
    (!isUnnamed(other.name) || regularity > AS_REGULAR * own.shape().regularity)
  )
}

/** The columns that repeat a drive and a response, each list with the column itself. */
function findRepeats(table: DataTable, drive: Signal, response: Signal) {
  const { columns } = describeSignals(table)
  if (drive.shape().directions === 0) return { drives: [drive], responses: [response] }
  const drives = columns.filter(
    (other) => other === drive || (other !== response && isRepeat(table, drive, other, 'drive')),
  )
  const taken = new Set(drives)
  const responses = columns.filter(
    (other) => other === response || (!taken.has(other) && isRepeat(table, response, other, 'response')),
  )
  return { drives, responses }
}

/** Whether a pair is the same two quantities under another label, as V_down and I_down are beside V_up and I_up. */
function isRelabelled(own: Signal[], pair: Signal[]): boolean {
  const [words, others] = pair.map(({ name }) => wordsOf(name).split(' '))
  const ownWords = own.flatMap(({ name }) => wordsOf(name).split(' '))
  return (
    pair.every(
      (column, i) =>
        column.quantity &&
        column.quantity === own[i].quantity &&
        !column.is('derived') &&
        !column.is('remark') &&
        !column.is('setting'),
    ) &&
    words.some((word) => others.includes(word) && !ownWords.includes(word)) &&
    pair[0].shape().directions > 0
  )
}

/** The groups in the order of the file, `own` among them. In each, the response is as many columns from its drive. */
export function findGroups(table: DataTable, own: ColumnGroup): ColumnGroup[] {
  const { columns } = describeSignals(table)
  const [drive, response] = [columns[own.drive], columns[own.response]]
  const { drives, responses } = findRepeats(table, drive, response)
  const distance = own.response - own.drive
  const taken = new Set([drive, response])
  const groups = [own]
  // Outwards from the given pair, so that a response that looks like a drive is taken as a response first.
  for (const other of [...columns.slice(own.drive), ...columns.slice(0, own.drive).reverse()]) {
    const partner = columns[other.index + distance] as Signal | undefined
    if (!partner || taken.has(other) || taken.has(partner)) continue
    const isGroup = drives.includes(other)
      ? isRepeat(table, response, partner, 'response')
      : isRelabelled([drive, response], [other, partner])
    if (!isGroup) continue
    taken.add(other).add(partner)
    groups.push({ drive: other.index, response: partner.index })
  }
  if (groups.length > 1 || drives.length > 1) return groups.sort((a, b) => a.drive - b.drive)
  // Channels that share the drive's name may be anything, as those with no name may.
  const isAnonymous = (other: Signal) => isUnnamed(other.name) || haveOneStem(drive, other)
  return responses
    .filter((other) => other === response || !isAnonymous(other) || correlate(response, other) > SIMILAR)
    .map(({ index }) => ({ drive: own.drive, response: index }))
}

export function isAlike(
  table: DataTable,
  own: ColumnGroup,
  other: ColumnGroup,
  role: keyof ColumnGroup,
): boolean {
  const { columns } = describeSignals(table)
  return overlaps(table, columns[own[role]], columns[other[role]], ALIKE[role])
}

/** An adjusted copy departs from its straight-line rule by less than this share of its spread, and of its difference. */
const ADJUSTED = { ofSpread: 1e-3, ofDifference: 0.1 }

/** Whether a response is the given one with a slope, a factor or an offset applied. A second measurement has its own noise. */
function isAdjustedCopy(drive: Signal, own: Signal, other: Signal): boolean {
  const [x, y, z] = withoutGaps(drive.sample(), own.sample(), other.sample())
  const left = squaredDeviations(residualsOf(residualsOf(x, y), residualsOf(x, z)))
  return (
    (other.is('derived') && !own.is('derived')) ||
    left <
      Math.min(
        ADJUSTED.ofSpread ** 2 * squaredDeviations(z),
        ADJUSTED.ofDifference ** 2 * squaredDistance(y, z),
      )
  )
}

/** Whether a group is plainly a further cycle of the given one, or its way back. In one history, the drive may go elsewhere. */
export function continuesGroup(
  table: DataTable,
  own: ColumnGroup,
  other: ColumnGroup,
  isOneHistory: boolean,
): boolean {
  const { columns } = describeSignals(table)
  const isNamedAlike = isRepeat(table, columns[own.drive], columns[other.drive], 'drive')
  return (
    (isOneHistory ||
      (other.drive > own.drive &&
        isAlike(table, own, other, 'drive') &&
        isAlike(table, own, other, 'response'))) &&
    (isNamedAlike || columns[own.drive].shape().directions === 1) &&
    !(
      correlate(columns[own.drive], columns[other.drive]) > SIMILAR &&
      isAdjustedCopy(columns[own.drive], columns[own.response], columns[other.response])
    )
  )
}

/** Whether a drive and a response plainly belong to different sweeps. */
export function mixesSweeps(table: DataTable, drive: Signal, response: Signal): boolean {
  const { drives, responses } = findRepeats(table, drive, response)
  return (
    drives.length > 1 &&
    drives.length === responses.length &&
    drives.indexOf(drive) !== responses.indexOf(response)
  )
}
