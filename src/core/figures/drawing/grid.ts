// Places the panels in rows and columns. All lengths are in units of the font size.
import { counting, sum } from '../../base'
import { type Figure, letterAt, type Panel } from '../figure'
import { type Frame, heightForNames, layOutFrame, type Margins, type Rect } from './frame'
import type { MeasureText } from './text'

export interface PlacedFrame extends Frame {
  plot: Rect
}

export interface GridRoom {
  top: number
  width: number
  /** By default, what the plots' shape gives. The grid is taller if its texts need that. */
  height?: number
  columns: number
  /** The most that the name of an upright axis may take. */
  nameLines: number
}

const SMALLEST_PLOT = 4
const USUAL_LEAST_HEIGHT = 7
/** Margins that differ by less than this are made equal, which spaces the plots evenly. */
const EVENED_OUT = 4
/** How far the name of a category may reach from its axis: a length, and a share of its panel's width. */
const LONGEST_REACH = 14
const REACH_SHARE = 0.55

function headingOf({ title, remark }: Panel, letter?: string): string {
  return [letter && `(${letter})`, [title, remark].filter(Boolean).join(', ')].filter(Boolean).join(' ')
}

function evenedOut(margins: number[]): number[] {
  const widest = Math.max(...margins)
  return margins.map((margin) => (widest - margin < EVENED_OUT ? widest : margin))
}

/** Where each plot of a row or a column starts, from the margins before and after each. */
const startsOf = (before: number[], sizes: number[], after: number[]) =>
  before.map((_, i) => sum([...before.slice(0, i + 1), ...sizes.slice(0, i), ...after.slice(0, i)]))

/** Nothing if the margins leave no width for the plots. */
export function layOutGrid(
  { panels, aspect }: Figure,
  room: GridRoom,
  measure: MeasureText,
): { frames: PlacedFrame[]; height: number } | undefined {
  const { columns } = room
  const rows = Math.ceil(panels.length / columns)
  const [columnOf, rowOf] = [(p: number) => p % columns, (p: number) => Math.floor(p / columns)]
  const mostInEach = (count: number, laneOf: (p: number) => number, values: number[]) =>
    counting(0, count - 1).map((lane) => Math.max(...values.filter((_, p) => laneOf(p) === lane)))
  const breadths = mostInEach(
    columns,
    columnOf,
    panels.map(({ breadth = 1 }) => breadth),
  )
  const leastHeight = Math.max(
    room.height === undefined ? USUAL_LEAST_HEIGHT : SMALLEST_PLOT,
    ...panels.map((panel) => heightForNames(panel, room.nameLines, measure)),
  )
  const reach = Math.min(LONGEST_REACH, (REACH_SHARE * room.width) / columns)
  const headings = panels.map((panel, p) => headingOf(panel, panels.length > 1 ? letterAt(p) : undefined))

  // Margins depend on the ticks, and ticks on the size of the plot, so the two are settled in turn.
  let needs: Margins[] = panels.map(() => ({ left: 0, right: 0, top: 0, bottom: 0 }))
  for (;;) {
    const marginsOf = (side: keyof Margins, lanes: number, laneOf: (p: number) => number) =>
      evenedOut(
        mostInEach(
          lanes,
          laneOf,
          needs.map((need) => need[side]),
        ),
      )
    const [left, right] = [marginsOf('left', columns, columnOf), marginsOf('right', columns, columnOf)]
    const [top, bottom] = [marginsOf('top', rows, rowOf), marginsOf('bottom', rows, rowOf)]
    const widths = breadths.map(
      (breadth) => ((room.width - sum([...left, ...right])) * breadth) / sum(breadths),
    )
    if (Math.min(...widths) < SMALLEST_PLOT) return undefined
    const between = sum([...top, ...bottom])
    const wanted = room.height === undefined ? Math.max(...widths) * aspect : (room.height - between) / rows
    const height = Math.max(leastHeight, wanted)
    const [xs, ys] = [
      startsOf(left, widths, right),
      startsOf(
        top,
        top.map(() => height),
        bottom,
      ),
    ]
    const frames = panels.map((panel, p): PlacedFrame => {
      const plot = { x: xs[columnOf(p)], y: room.top + ys[rowOf(p)], width: widths[columnOf(p)], height }
      return { ...layOutFrame(panel, headings[p], { ...plot, reach }, measure), plot }
    })
    const next = frames.map(({ margins }, p): Margins => {
      const most = (side: keyof Margins) => Math.max(margins[side], needs[p][side])
      return { left: most('left'), right: most('right'), top: most('top'), bottom: most('bottom') }
    })
    if (JSON.stringify(next) === JSON.stringify(needs)) return { frames, height: between + rows * height }
    needs = next
  }
}
