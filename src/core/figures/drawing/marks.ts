import type { CustomSeriesOption, CustomSeriesRenderItemReturn } from 'echarts'
import { INK } from '../colors'
import type { Dash, Hint, Mark, XY } from '../figure'

type Element = NonNullable<CustomSeriesRenderItemReturn>

/** Where a pair of values lies on the page. Not finite if a logarithmic scale lacks one of them. */
export type Place = (values: XY) => XY

/** In units of the font size. */
export const LINE_WIDTH = 0.14
export const HAIRLINE = 0.08
const WHISKER_CAP = 0.25
const ARROW_HEAD = 0.45
const POINTER_REACH = 0.6
const DASHES = {
  solid: [],
  dashed: [0.5, 0.3],
  dotted: [0.14, 0.22],
  'dash-dot': [0.6, 0.2, 0.14, 0.2],
  long: [1.1, 0.3],
  sparse: [0.3, 0.45],
}

export function strokeStyle(color: string, em: number, dash: Dash = 'solid', width = LINE_WIDTH) {
  const lineDash = dash === 'solid' ? undefined : DASHES[dash].map((length) => length * em)
  return { stroke: color, fill: 'none', lineWidth: width * em, lineDash, lineJoin: 'round' as const }
}

export function ringStyle(color: string, em: number) {
  return { fill: '#ffffff', stroke: color, lineWidth: LINE_WIDTH * em }
}

const isOnPage = (at: XY | null): at is XY => at !== null && at.every(Number.isFinite)

function unbrokenRuns(points: (XY | null)[]): XY[][] {
  const runs: XY[][] = [[]]
  for (const point of points)
    if (isOnPage(point)) runs[runs.length - 1].push(point)
    else runs.push([])
  return runs.filter((run) => run.length > 1)
}

function arrow([x0, y0]: XY, [x1, y1]: XY, em: number): Element[] {
  const angle = Math.atan2(y1 - y0, x1 - x0)
  const barb = (turn: number) => [
    x1 - ARROW_HEAD * 1.4 * em * Math.cos(angle + turn),
    y1 - ARROW_HEAD * 1.4 * em * Math.sin(angle + turn),
  ]
  const shaft: Element = {
    type: 'polyline',
    shape: { points: [[x0, y0], barb(0)] },
    style: strokeStyle(INK, em),
  }
  const head: Element = {
    type: 'polygon',
    shape: { points: [barb(0.4), [x1, y1], barb(-0.4)] },
    style: { fill: INK },
  }
  return Math.hypot(x1 - x0, y1 - y0) > ARROW_HEAD * 1.4 * em ? [shaft, head] : [head]
}

function elementsOf(mark: Mark, place: Place, em: number, isLive: boolean): (Hint & { element: Element })[] {
  const plain = (elements: Element[]) => elements.map((element) => ({ element }))
  switch (mark.kind) {
    case 'line': {
      const style = strokeStyle(mark.color, em, mark.dash, LINE_WIDTH * (mark.weight ?? 1))
      const runs = unbrokenRuns(mark.points.map((at) => at && place(at)))
      return plain(runs.map((points) => ({ type: 'polyline', shape: { points }, style })))
    }
    case 'area': {
      const points = mark.outline.map(place).filter(isOnPage)
      const style = { fill: mark.color, opacity: mark.opacity }
      return points.length > 2 ? plain([{ type: 'polygon', shape: { points }, style }]) : []
    }
    case 'boxes':
      return mark.boxes.flatMap(({ from, to, color, tip, point }) => {
        const [[x0, y0], [x1, y1]] = [place(from), place(to)]
        const shape = {
          x: Math.min(x0, x1),
          y: Math.min(y0, y1),
          width: Math.abs(x1 - x0),
          height: Math.abs(y1 - y0),
        }
        // The outline closes the seams that viewers show between neighbours.
        const style = { fill: color, stroke: color, lineWidth: 0.05 * em }
        return Number.isFinite(shape.width + shape.height)
          ? [{ element: { type: 'rect' as const, shape, style }, tip, point }]
          : []
      })
    case 'dots':
      return mark.dots.flatMap(({ at, tip, point }) => {
        const [cx, cy] = place(at)
        if (!isOnPage([cx, cy])) return []
        const circle = (radius: number, style: object): Element => ({
          type: 'circle',
          shape: { cx, cy, r: radius * em },
          style,
        })
        const seen =
          mark.size > 0
            ? [circle(mark.size, mark.isRing ? ringStyle(mark.color, em) : { fill: mark.color })]
            : []
        const target =
          isLive && tip
            ? [{ element: circle(POINTER_REACH, { fill: mark.color, opacity: 0 }), tip, point }]
            : []
        return [...plain(seen), ...target]
      })
    case 'whiskers':
      return plain(
        mark.whiskers.flatMap(({ x, low, high }): Element[] => {
          const ends = [place([x, low]), place([x, high])]
          const cap = ([cx, cy]: XY) => [-1, 1, 0].map((side) => [cx + side * WHISKER_CAP * em, cy])
          const points = [...cap(ends[0]), ...cap(ends[1]).reverse()]
          return ends.every(isOnPage)
            ? [{ type: 'polyline', shape: { points }, style: strokeStyle(INK, em, 'solid', 0.1) }]
            : []
        }),
      )
    case 'arrow': {
      const [from, to] = [place(mark.from), place(mark.to)]
      return isOnPage(from) && isOnPage(to) ? plain(arrow(from, to, em)) : []
    }
  }
}

/** The marks of one pair of axes, in their order and clipped to the plot. Each data item is a mark's hint. */
export function seriesOf(marks: Mark[], place: Place, em: number, isLive: boolean): CustomSeriesOption {
  const items = marks.flatMap((mark) => elementsOf(mark, place, em, isLive))
  return {
    type: 'custom',
    clip: true,
    progressive: 0,
    silent: !isLive,
    data: items.map(({ tip, point }) => ({ value: [0.5, 0.5], tip, point })),
    renderItem: ({ dataIndex }) => {
      const { element, tip, point } = items[dataIndex]
      const cursor = point === undefined ? 'default' : 'pointer'
      return Object.assign(
        { z2: dataIndex, silent: !isLive || !tip, cursor, emphasisDisabled: true },
        element,
      )
    },
  }
}
