import { cellTip } from '../cell-tip'
import type { Hint, Mark, Raster, Scale, XY } from '../figure'
import { shareOf } from '../scale'
import type { Rect } from './frame'
import type { PageLayout } from './page-layout'
import { cellAt, placeEdges } from './raster'

/** Where a pair of values lies on the page. Not finite if a logarithmic scale lacks one of them. */
export function placeIn(plot: Rect, across: Scale, up: Scale, [x, y]: XY): XY {
  return [plot.x + plot.width * shareOf(across, x), plot.y + plot.height * (1 - shareOf(up, y))]
}

/** In units of the font size. */
const POINTER_REACH = 1.2
const isBetween = (value: number, a: number, b: number) => (value - a) * (value - b) <= 0

function rasterHint(raster: Raster, place: (values: XY) => XY, pointer: XY): Hint | undefined {
  const [column, row] = placeEdges(raster, place).map((edges, axis) => cellAt(edges, pointer[axis]))
  const { names, values, points, medians, mads, counts } = raster.hints
  const cell = column * values[1].length + row
  if (column < 0 || row < 0 || counts[cell] === 0) return undefined
  const spread = { median: medians[cell], mad: mads[cell], n: counts[cell] }
  return { point: points[cell], tip: cellTip(names, [values[0][column], values[1][row]], spread) }
}

function hintAmong(marks: Mark[], place: (values: XY) => XY, [x, y]: XY): Hint | undefined {
  const distance = (at: XY) => Math.hypot(place(at)[0] - x, place(at)[1] - y)
  const near = marks
    .flatMap((mark) => ('dots' in mark ? mark.dots : []))
    .filter(({ tip, at }) => tip && distance(at) < POINTER_REACH)
  if (near.length > 0) return near.sort((a, b) => distance(a.at) - distance(b.at))[0]
  const map = marks.find((mark) => 'raster' in mark)
  if (map) return rasterHint(map.raster, place, [x, y])
  return marks
    .flatMap((mark) => ('boxes' in mark ? mark.boxes : []))
    .find(({ from, to, tip }) => {
      const [[x0, y0], [x1, y1]] = [place(from), place(to)]
      return tip && isBetween(x, x0, x1) && isBetween(y, y0, y1)
    })
}

/** What lies under the pointer: the nearest dot, or else a box. */
export function hintAt({ frames }: PageLayout, pointer: XY): Hint | undefined {
  const [x, y] = pointer
  const within = ({ plot }: PageLayout['frames'][number]) =>
    isBetween(x, plot.x - 0.5, plot.x + plot.width + 0.5) && isBetween(y, plot.y, plot.y + plot.height)
  const frame = frames.find(within)
  if (!frame) return undefined
  const { plot, panel } = frame
  const layers = [{ scale: panel.y, marks: panel.marks }, ...(panel.secondY ? [panel.secondY] : [])]
  const hint = layers
    .map(({ scale, marks }) => hintAmong(marks, (values) => placeIn(plot, panel.x, scale, values), pointer))
    .find(Boolean)
  return hint && { metric: panel.metric, ...hint }
}
