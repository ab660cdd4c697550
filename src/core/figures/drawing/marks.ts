import type { CustomSeriesOption, CustomSeriesRenderItemReturn } from 'echarts'
import type { Dash, Marker } from '../../study/figure-settings'
import { INK } from '../colors'
import type { Box, Mark, XY } from '../figure'
import type { Rect } from './frame'
import { rasterImage } from './raster'
import { FONT_FAMILY, LINE_HEIGHT } from './text'
import { thinDots, thinLine } from './thinning'

type Shape = NonNullable<CustomSeriesRenderItemReturn>

/** From values to pixels. */
type Place = (values: XY) => XY

/** In units of the font size. */
const LINE_WIDTH = 0.14
export const HAIRLINE = 0.08
const FINEST_DETAIL = LINE_WIDTH / 2
const DIGIT_WIDTH = 0.64
const WHISKER_CAP = 0.25
const ARROW_HEAD = 0.45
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

function arrow([x0, y0]: XY, [x1, y1]: XY, em: number): Shape[] {
  const angle = Math.atan2(y1 - y0, x1 - x0)
  const barb = (turn: number) => [
    x1 - ARROW_HEAD * 1.4 * em * Math.cos(angle + turn),
    y1 - ARROW_HEAD * 1.4 * em * Math.sin(angle + turn),
  ]
  const shaft: Shape = {
    type: 'polyline',
    shape: { points: [[x0, y0], barb(0)] },
    style: strokeStyle(INK, em),
  }
  const head: Shape = {
    type: 'polygon',
    shape: { points: [barb(0.4), [x1, y1], barb(-0.4)] },
    style: { fill: INK },
  }
  return Math.hypot(x1 - x0, y1 - y0) > ARROW_HEAD * 1.4 * em ? [shaft, head] : [head]
}

/** Thousands of cells or dots are one path for each colour. A shape for each would stall the window. */
function joinPaths(outlines: string[], style: object): Shape[] {
  return outlines.length > 0 ? [{ type: 'path', shape: { pathData: outlines.join('') }, style }] : []
}

const rounded = (length: number) => length.toFixed(2)

function boxes(all: Box[], place: Place, em: number): Shape[] {
  const byColor = new Map<string, string[]>()
  for (const { from, to, color } of all) {
    const corners = [place(from), place(to)]
    if (!corners.every(isOnPage)) continue
    const [x0, y0, x1, y1] = corners.flat().map(rounded)
    if (!byColor.has(color)) byColor.set(color, [])
    byColor.get(color)?.push(`M${x0} ${y0}L${x1} ${y0}L${x1} ${y1}L${x0} ${y1}Z`)
  }
  const drawn = (style: (color: string) => object) =>
    [...byColor].flatMap(([color, outlines]) => joinPaths(outlines, style(color)))
  // Outlines beneath close the seams that viewers show between neighbours, and move no edge.
  return [...drawn((color) => strokeStyle(color, em, 'solid', HAIRLINE)), ...drawn((fill) => ({ fill }))]
}

function circleAt([x, y]: XY, radius: number): string {
  const [left, right, middle, r] = [x - radius, x + radius, y, radius].map(rounded)
  return `M${left} ${middle}A${r} ${r} 0 0 1 ${right} ${middle}A${r} ${r} 0 0 1 ${left} ${middle}Z`
}

/** The corners of each marker at radius 1, sized so that all look equally heavy. A circle has none. */
const MARKER_CORNERS: Partial<Record<Marker, XY[]>> = {
  square: [
    [-0.9, -0.9],
    [0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
  ],
  triangle: [
    [0, -1.35],
    [1.2, 0.8],
    [-1.2, 0.8],
  ],
  diamond: [
    [0, -1.25],
    [1.25, 0],
    [0, 1.25],
    [-1.25, 0],
  ],
}

export function markerCorners(marker: Marker, [x, y]: XY, radius: number): XY[] | undefined {
  return MARKER_CORNERS[marker]?.map(([across, down]) => [x + across * radius, y + down * radius])
}

function markerAt(centre: XY, radius: number, marker: Marker = 'circle'): string {
  const corners = markerCorners(marker, centre, radius)
  return corners
    ? `M${corners.map((corner) => corner.map(rounded).join(' ')).join('L')}Z`
    : circleAt(centre, radius)
}

type Drawer<M> = (mark: M, place: Place, em: number, plot: Rect) => Shape[]

const drawers: { [K in Mark['kind']]: Drawer<Extract<Mark, { kind: K }>> } = {
  line(mark, place, em) {
    const style = strokeStyle(mark.color, em, mark.dash, LINE_WIDTH * (mark.weight ?? 1))
    return unbrokenRuns(mark.points.map((at) => at && place(at))).map((points) => ({
      type: 'polyline',
      shape: { points: thinLine(points, FINEST_DETAIL * em) },
      style,
    }))
  },
  area(mark, place, em) {
    const points = thinLine(mark.outline.map(place).filter(isOnPage), FINEST_DETAIL * em)
    return points.length > 2
      ? [{ type: 'polygon', shape: { points }, style: { fill: mark.color, opacity: mark.opacity } }]
      : []
  },
  boxes(mark, place, em) {
    return boxes(mark.boxes, place, em)
  },
  raster({ raster }, place, _, plot) {
    return [{ type: 'image', style: { ...plot, image: rasterImage(raster, place, plot) } }]
  },
  dots(mark, place, em) {
    const centres = mark.size > 0 ? mark.dots.map(({ at }) => place(at)).filter(isOnPage) : []
    return joinPaths(
      thinDots(centres, mark.size * em).map((centre) => markerAt(centre, mark.size * em, mark.marker)),
      mark.isRing ? ringStyle(mark.color, em) : { fill: mark.color },
    )
  },
  whiskers(mark, place, em) {
    return mark.whiskers.flatMap(({ x, low, high }): Shape[] => {
      const ends = [place([x, low]), place([x, high])]
      const cap = ([cx, cy]: XY) => [-1, 1, 0].map((side) => [cx + side * WHISKER_CAP * em, cy])
      const points = [...cap(ends[0]), ...cap(ends[1]).reverse()]
      return ends.every(isOnPage)
        ? [{ type: 'polyline', shape: { points }, style: strokeStyle(INK, em, 'solid', 0.1) }]
        : []
    })
  },
  counts({ counts }, place, em) {
    const [[left, bottom], [right, top]] = [place([0, 0]), place([1, 1])]
    const digits = String(Math.max(...counts.map(({ count }) => count))).length
    if (right - left < (digits + 0.5) * DIGIT_WIDTH * em || bottom - top < LINE_HEIGHT * em) return []
    return counts.map(({ at, count, color }) => {
      const [x, y] = place(at)
      const font = { fontSize: em, fontFamily: FONT_FAMILY }
      return {
        type: 'text',
        x,
        y,
        style: { text: String(count), fill: color, ...font, align: 'center', verticalAlign: 'middle' },
      }
    })
  },
  arrow(mark, place, em) {
    const [from, to] = [place(mark.from), place(mark.to)]
    return isOnPage(from) && isOnPage(to) ? arrow(from, to, em) : []
  },
}

/** The marks of one pair of axes, in their order and clipped to the plot. */
export function buildSeries(marks: Mark[], place: Place, em: number, plot: Rect): CustomSeriesOption {
  const children = marks
    .flatMap((mark) => (drawers[mark.kind] as Drawer<Mark>)(mark, place, em, plot))
    .map((shape, z2) => Object.assign({ z2, emphasisDisabled: true }, shape))
  return {
    type: 'custom',
    clip: true,
    silent: true,
    data: [[0.5, 0.5]],
    renderItem: () => ({ type: 'group', children }),
  }
}
