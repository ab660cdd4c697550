import type { GraphicComponentOption } from 'echarts'
import { POINTER } from '../colors'
import { MARKER_SIZE, type XY } from '../figure'
import { type LegendBox, type PlacedEntry, SWATCH_GAP, SWATCH_WIDTH } from './legend-layout'
import { lettering, type Pen } from './lettering'
import { markerCorners, ringStyle, strokeStyle } from './marks'
import { LINE_HEIGHT } from './text'

/** In units of the font size. */
const ARROWHEAD_LENGTH = 0.85

export function arrowhead([x, y]: XY, angle: number, em: number): GraphicComponentOption {
  const barb = (turn: number) => [
    x - ARROWHEAD_LENGTH * Math.cos(angle + turn),
    y - ARROWHEAD_LENGTH * Math.sin(angle + turn),
  ]
  const points = [barb(0.3), [x, y], barb(-0.3)].map((corner) => corner.map((length) => length * em))
  return { type: 'polygon', shape: { points }, style: { fill: POINTER } }
}

function drawSwatch(
  { color, swatch, marker = 'none', x, y }: PlacedEntry,
  em: number,
): GraphicComponentOption[] {
  const [left, middle, width] = [x * em, y * em, SWATCH_WIDTH * em]
  const circle = (radius: number, cx = left + width - 0.5 * em) => ({ cx, cy: middle, r: radius * em })
  const style = { fill: color }
  if (swatch === 'ring') return [{ type: 'circle', shape: circle(0.34), style: ringStyle(color, em) }]
  if (swatch === 'dot') return [{ type: 'circle', shape: circle(0.22), style }]
  if (swatch === 'pointer') return [arrowhead([x + SWATCH_WIDTH - 0.1, y], 0, em)]
  if (swatch === 'box')
    return [{ type: 'rect', shape: { x: left, y: middle - 0.4 * em, width, height: 0.8 * em }, style }]
  const line: GraphicComponentOption = {
    type: 'line',
    shape: { x1: left, y1: middle, x2: left + width, y2: middle },
    style: strokeStyle(color, em, swatch, 0.18),
  }
  if (marker === 'none') return [line]
  const points = markerCorners(marker, [left + width / 2, middle], MARKER_SIZE * em)
  return [
    line,
    points
      ? { type: 'polygon', shape: { points }, style }
      : { type: 'circle', shape: circle(MARKER_SIZE, left + width / 2), style },
  ]
}

export function drawLegend({ entries }: LegendBox, pen: Pen): GraphicComponentOption[] {
  return entries.flatMap((entry) => {
    const { lines, swatch, x, y } = entry
    const middle = y + ((lines.length - 1) * LINE_HEIGHT) / 2
    const label = lettering(lines, x + (swatch ? SWATCH_WIDTH + SWATCH_GAP : 0), middle, pen, {
      align: 'left',
    })
    return swatch ? [...drawSwatch(entry, pen.em), ...label] : label
  })
}
