// The names of categories along an axis: flat, turned, or replaced by keys. All lengths are in units of the font size.
import type { Panel, Scale } from '../figure'
import { LINE_HEIGHT, type MeasureText, widestWord, widthOfLines, wrapped } from './text'

export interface PlacedNames {
  /** For each tick. */
  lines: string[][]
  isTurned: boolean
  /** How far they reach from the axis. */
  depth: number
}

/** What a label of one line needs across its direction. */
export const LEAST_ROW = 1.05
const GAP = 0.4
const MOST_LINES = 3

export const hasNames = ({ ticks, isCounted }: Scale) => ticks !== undefined && !isCounted

const namesOf = ({ ticks = [] }: Scale) => ticks.map(({ label }) => label)
const slotOf = ({ min, max }: Scale, length: number) => length / (max - min)

/** At right angles to an axis of `length`, and at most `reach` long. Nothing if they do not fit. */
export function placeAcross(
  scale: Scale,
  length: number,
  reach: number,
  measure: MeasureText,
): PlacedNames | undefined {
  const lines = namesOf(scale).map((name) => wrapped(name, reach, measure))
  const most = Math.max(...lines.map(({ length }) => length))
  // Names of several lines need a gap, to show where each ends.
  if (most > MOST_LINES || slotOf(scale, length) < (most > 1 ? most * LINE_HEIGHT + GAP : LEAST_ROW))
    return undefined
  return { lines, isTurned: true, depth: widthOfLines(lines.flat(), measure) }
}

/** Side by side under an axis of `length`. Nothing if that would break a word. */
export function placeAlong(scale: Scale, length: number, measure: MeasureText): PlacedNames | undefined {
  const width = slotOf(scale, length) - GAP
  if (namesOf(scale).some((name) => widestWord(name, measure) > width)) return undefined
  const lines = namesOf(scale).map((name) => wrapped(name, width, measure))
  const most = Math.max(1, ...lines.map(({ length }) => length))
  return most > MOST_LINES ? undefined : { lines, isTurned: false, depth: 1 + (most - 1) * LINE_HEIGHT }
}

/** How the name at this place of a page's key is written on an axis. The sign keeps it from being read as a class that is a number. */
export const keyAt = (place: number) => `#${place + 1}`

/** Puts keys in place of a panel's names, and adds those to the page's key unless it has them in this order. */
export function withKeys(panel: Panel, key: string[]): { panel: Panel; key: string[] } {
  // Where both axes have names, as in a confusion matrix, the rows repeat the columns from the top down.
  const names = hasNames(panel.x) ? namesOf(panel.x) : namesOf(panel.y).reverse()
  const known = key.findIndex((_, start) => names.every((name, n) => key[start + n] === name))
  const first = known < 0 ? key.length : known
  const keyed = (scale: Scale, isDownwards: boolean): Scale => {
    const keys = names.map((_, n) => keyAt(first + n))
    if (isDownwards) keys.reverse()
    return hasNames(scale)
      ? { ...scale, isCounted: true, ticks: keys.map((label, value) => ({ value, label })) }
      : scale
  }
  return {
    panel: { ...panel, x: keyed(panel.x, false), y: keyed(panel.y, true) },
    key: known < 0 ? [...key, ...names] : key,
  }
}
