// Places the entries of a legend. All lengths are in units of the font size.
import type { LegendCorner } from '../../study/figure-settings'
import type { LegendEntry } from '../figure'
import type { Rect } from './frame'
import { type MeasureText, shortened } from './text'

/** `x` is its left edge, and `y` its middle. */
export type PlacedEntry = LegendEntry & { x: number; y: number }

export interface LegendBox extends Rect {
  entries: PlacedEntry[]
}

export const SWATCH_WIDTH = 1.6
export const SWATCH_GAP = 0.35
const GAP = 0.9
const ROW = 1.4
const PADDING = 0.3
const FROM_FRAME = 0.4

function sized(entry: LegendEntry, mostWidth: number, measure: MeasureText) {
  const swatch = entry.swatch ? SWATCH_WIDTH + SWATCH_GAP : 0
  const name = shortened(entry.name, mostWidth - swatch, measure)
  return { ...entry, name, width: swatch + measure(name) }
}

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
  const entries = rows.flatMap((row, r) =>
    row.map((entry, i) => ({
      ...entry,
      x: (width - widthOf(row)) / 2 + widthOf(row.slice(0, i)) + GAP,
      y: (r + 0.5) * ROW,
    })),
  )
  return { x: 0, y: 0, width, height: rows.length * ROW, entries }
}

/** In as few columns as the height allows. */
export function layOutDown(
  legend: LegendEntry[],
  room: Pick<Rect, 'width' | 'height'>,
  measure: MeasureText,
): LegendBox {
  const columns = Math.ceil(
    legend.length / Math.max(1, Math.floor(Math.min(legend.length, (room.height - PADDING) / ROW))),
  )
  const rows = Math.ceil(legend.length / columns) || 0
  const all = legend.map((entry) => sized(entry, (room.width - 2 * PADDING + GAP) / columns - GAP, measure))
  const step = Math.max(0, ...all.map(({ width }) => width)) + GAP
  const entries = all.map((entry, i) => ({
    ...entry,
    x: PADDING + Math.floor(i / rows) * step,
    y: PADDING / 2 + ((i % rows) + 0.5) * ROW,
  }))
  return {
    x: 0,
    y: 0,
    width: columns && columns * step - GAP + 2 * PADDING,
    height: rows * ROW + PADDING,
    entries,
  }
}

export function layOutInCorner(
  legend: LegendEntry[],
  corner: LegendCorner,
  plot: Rect,
  measure: MeasureText,
): LegendBox {
  const box = layOutDown(
    legend,
    { width: plot.width - 2 * FROM_FRAME, height: plot.height - 2 * FROM_FRAME },
    measure,
  )
  return moveLegend(
    box,
    plot.x + (corner.endsWith('left') ? FROM_FRAME : plot.width - FROM_FRAME - box.width),
    plot.y + (corner.startsWith('top') ? FROM_FRAME : plot.height - FROM_FRAME - box.height),
  )
}
