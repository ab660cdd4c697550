// Whether a file holds labelled data, and how a study that we generate would classify it.
import { applicable, areWhole, consecutiveSections, joinArrays, limits, within } from '../base'
import { type Classes, identifiesRows, isNamedAsLabel, readClasses } from '../data/classes'
import { holdsNumbers, holdsText } from '../data/column-kinds'
import { quantityOf, wordsOf } from '../data/quantities'
import { findJoins, numbersRecordings } from '../data/split-recordings'
import { type DataTable, withCompanions } from '../data/table'
import { findTimeline } from '../data/timeline'

export interface LabelChoice {
  label: string
  classes: { name: string; rows: number }[]
  /** Whether the classes come in a few long stretches, so that a test section would lack some. */
  isSorted: boolean
  /** Whether there are recordings, with each class in at least two of them. */
  spansRecordings: boolean
}

export interface LikelyLabels {
  /** The columns that could be the label, with the likeliest first. */
  choices: LabelChoice[]
  /** The columns that could be inputs: those that vary, and are no index, id or time. */
  inputs: string[]
  /** Whether the first choice is named as a label, or else only looks like one, or not even that. */
  evidence?: 'name' | 'values'
}

const MOST_CHOICES = 20
/** A label's classes have at least so many rows on average. */
const ROWS_PER_CLASS = 5
/** A last column with more whole numbers than this is more likely a measurement. */
const MOST_NUMBERED_CLASSES = 20
const STRETCHES_PER_CLASS = 3

function describeChoice(joins: number[][], label: string, { names, codes }: Classes): LabelChoice {
  const all = joinArrays(codes)
  const rows = names.map(() => 0)
  let changes = 0
  for (let row = 0; row < all.length; row++) {
    if (all[row] >= 0) rows[all[row]]++
    if (Math.abs(all[row] - all[row - 1]) > 0) changes++
  }
  const recordings = codes.flatMap((own, t) => {
    const ends = [...joins[t], own.length]
    const sections = consecutiveSections(ends.map((end, r) => end - (ends[r - 1] ?? 0)))
    return sections.map((section) => within(own, section))
  })
  return {
    label,
    classes: names.map((name, c) => ({ name, rows: rows[c] })),
    isSorted: changes < STRETCHES_PER_CLASS * names.length,
    spansRecordings: names.every((_, c) => recordings.filter((own) => own.includes(c)).length > 1),
  }
}

export function findLikelyLabels(table: DataTable): LikelyLabels {
  const { columns, details, values } = table
  const tables = withCompanions(table)
  const isNamed = (c: number) =>
    isNamedAsLabel(columns[c]) || /^(species|activity|digit|gesture)$/.test(wordsOf(columns[c]))
  const isLast = (c: number) =>
    c === columns.length - 1 && !quantityOf(columns[c], details[c].unit) && areWhole(values[c])
  const ranks = columns.map((name, c) =>
    numbersRecordings(name) ? 4 : [isNamed(c), holdsText(details[c]), isLast(c), true].indexOf(true),
  )
  const found = applicable(
    [...columns.keys()]
      .sort((a, b) => ranks[a] - ranks[b])
      .slice(0, limits.columns)
      .map((c) => {
        const classes = readClasses(tables, c)
        const count = classes?.names.length ?? 0
        return (
          classes && count > 1 && count * ROWS_PER_CLASS <= joinArrays(classes.codes).length && { c, classes }
        )
      }),
  ).slice(0, MOST_CHOICES)
  if (found.length === 0) return { choices: [], inputs: [] }
  const [{ c: best, classes }] = found
  const inputs = columns.filter(
    (_, c) =>
      holdsNumbers(details[c]) && details[c].extent[0] < details[c].extent[1] && !identifiesRows(table, c),
  )
  // A dated table is a series, whatever words or codes stand beside its values.
  const looksSo = () =>
    (ranks[best] === 1 || (ranks[best] === 2 && classes.names.length <= MOST_NUMBERED_CLASSES)) &&
    !findTimeline(table)?.isDate
  const joins = tables.map((own) => findJoins(own))
  const hasInput = inputs.some((name) => name !== columns[best])
  return {
    choices: found.map(({ c, classes }) => describeChoice(joins, columns[c], classes)),
    inputs,
    evidence: !hasInput ? undefined : isNamed(best) ? 'name' : looksSo() ? 'values' : undefined,
  }
}
