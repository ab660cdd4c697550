// Places the entries of a legend. All lengths are in units of the font size.
import { counting, sum } from '../../base'
import type { LegendCorner } from '../../study/figure-settings'
import type { LegendEntry } from '../figure'
import type { Rect } from './frame'
import { LINE_HEIGHT, type MeasureText, widthOfLines, wrapped } from './text'

/** `x` is its left edge, and `y` the middle of its first line. */
export type PlacedEntry = LegendEntry & { lines: string[]; x: number; y: number }

export interface LegendBox extends Rect {
  entries: PlacedEntry[]
}

export const SWATCH_WIDTH = 1.6
export const SWATCH_GAP = 0.35
const GAP = 0.9
const ROW = 1.4
const PADDING = 0.3
const FROM_FRAME = 0.4
/** Names are not wrapped to less than this, only to make another column. */
const NARROWEST_COLUMN = 12

function sized(entry: LegendEntry, mostWidth: number, measure: MeasureText) {
  const swatch = entry.swatch ? SWATCH_WIDTH + SWATCH_GAP : 0
  const lines = wrapped(entry.name, mostWidth - swatch, measure)
  const height = ROW + Math.max(0, lines.length - 1) * LINE_HEIGHT
  return { ...entry, lines, width: swatch + widthOfLines(lines, measure), height }
}

const heightOf = (stacked: { height: number }[]) => sum(stacked.map(({ height }) => height))

export function moveLegend(box: LegendBox, x: number, y: number): LegendBox {
  const entries = box.entries.map((entry) => ({ ...entry, x: entry.x - box.x + x, y: entry.y - box.y + y }))
  return { ...box, x, y, entries }
}

/** In centred rows. */
export function layOutAcross(legend: LegendEntry[], width: number, measure: MeasureText): LegendBox {
  const rows: ReturnType<typeof sized>[][] = []
  const widthOf = (row: { width: number }[]) => row.reduce((sum, at) => sum + at.width + GAP, -GAP)
  const all = legend.map((entry) => sized(entry, width, measure))
  for (const entry of all) {
    // Where there are several rows, a heading begins one.
    const row = entry.swatch || widthOf(all) <= width ? rows.at(-1) : undefined
    if (row && widthOf([...row, entry]) <= width) row.push(entry)
    else rows.push([entry])
  }
  const tallest = rows.map((row) => ({ height: Math.max(...row.map(({ height }) => height)) }))
  const entries = rows.flatMap((row, r) =>
    row.map((entry, i) => ({
      ...entry,
      x: (width - widthOf(row)) / 2 + widthOf(row.slice(0, i)) + GAP,
      y: heightOf(tallest.slice(0, r)) + ROW / 2,
    })),
  )
  return { x: 0, y: 0, width, height: heightOf(tallest), entries }
}

function layOutColumns(legend: LegendEntry[], most: number, width: number, measure: MeasureText): LegendBox {
  if (legend.length === 0) return { x: 0, y: 0, width: 0, height: 0, entries: [] }
  const rows = Math.ceil(legend.length / most)
  const count = Math.ceil(legend.length / rows)
  const all = legend.map((entry) => sized(entry, (width - 2 * PADDING + GAP) / count - GAP, measure))
  const columns = counting(0, count - 1).map((c) => all.slice(c * rows, (c + 1) * rows))
  const step = Math.max(...all.map((entry) => entry.width)) + GAP
  const entries = columns.flatMap((column, c) =>
    column.map((entry, r) => ({
      ...entry,
      x: PADDING + c * step,
      y: PADDING / 2 + heightOf(column.slice(0, r)) + ROW / 2,
    })),
  )
  const height = Math.max(...columns.map(heightOf)) + PADDING
  return { x: 0, y: 0, width: count * step - GAP + 2 * PADDING, height, entries }
}

/** How many columns a width holds, if names are wrapped to no less than `narrowest`. */
function countColumns(legend: LegendEntry[], width: number, narrowest: number, measure: MeasureText): number {
  const widest = Math.max(0, ...legend.map((entry) => sized(entry, narrowest, measure).width))
  return Math.max(1, Math.floor((width - 2 * PADDING + GAP) / (widest + GAP)))
}

/** In as many columns as the width holds. */
export function layOutList(legend: LegendEntry[], width: number, measure: MeasureText): LegendBox {
  return layOutColumns(legend, countColumns(legend, width, width, measure), width, measure)
}

/** In as few columns as the height allows. It is taller than that if the width holds too few. */
export function layOutDown(
  legend: LegendEntry[],
  { width, height }: Pick<Rect, 'width' | 'height'>,
  measure: MeasureText,
): LegendBox {
  const boxes = counting(1, countColumns(legend, width, NARROWEST_COLUMN, measure)).map((columns) =>
    layOutColumns(legend, columns, width, measure),
  )
  return boxes.find((box) => box.height <= height) ?? boxes.at(-1)!
}

/** Nothing if it does not fit into the plot. */
export function layOutInCorner(
  legend: LegendEntry[],
  corner: LegendCorner,
  plot: Rect,
  measure: MeasureText,
): LegendBox | undefined {
  const room = { width: plot.width - 2 * FROM_FRAME, height: plot.height - 2 * FROM_FRAME }
  const box = layOutDown(legend, room, measure)
  if (box.height > room.height || box.width > room.width) return undefined
  return moveLegend(
    box,
    plot.x + (corner.endsWith('left') ? FROM_FRAME : plot.width - FROM_FRAME - box.width),
    plot.y + (corner.startsWith('top') ? FROM_FRAME : plot.height - FROM_FRAME - box.height),
  )
}
