import type { CustomSeriesOption, EChartsOption, GraphicComponentOption, GridComponentOption } from 'echarts'
import { INK } from '../colors'
import type { Box, Mark, Scale, XY } from '../figure'
import { shareOf } from '../scale'
import { BAR_GAP, BAR_WIDTH, HEADING_GAP, LABEL_GAP, TICK_LENGTH, type Rect, type Ruler } from './frame'
import { placeIn } from './hints'
import { buildSeries, HAIRLINE, ringStyle, strokeStyle } from './marks'
import {
  PAGE_EDGE,
  SWATCH_GAP,
  SWATCH_WIDTH,
  TITLE_SIZE,
  type PageLayout,
  type PlacedFrame,
} from './page-layout'
import { FONT_FAMILY, LINE_HEIGHT } from './text'

/** One ECharts grid. Its axes run from 0 to 1, since ECharts' own logarithmic axis breaks on zero. */
interface Grid {
  plot: Rect
  x?: Ruler
  y: Ruler
  side: 'left' | 'right'
  scales: [Scale, Scale]
  marks: Mark[]
}

const UNIT: Scale = { quantity: '', name: '', min: 0, max: 1 }

function gridsOf({ panel, plot, x, y, right }: PlacedFrame): Grid[] {
  const main: Grid = { plot, x, y, side: 'left', scales: [panel.x, panel.y], marks: panel.marks }
  if (right && panel.secondY)
    return [
      { plot, y: right, side: 'right', scales: [panel.x, right.scale], marks: panel.secondY.marks },
      main,
    ]
  if (!right || !panel.colorBar) return [main]
  const boxes = panel.colorBar.colors.map((color, i, { length }): Box => ({
    from: [0, i / length],
    to: [1, (i + 1) / length],
    color,
  }))
  const bar = { ...plot, x: plot.x + plot.width + BAR_GAP, width: BAR_WIDTH }
  return [
    main,
    { plot: bar, y: right, side: 'right', scales: [UNIT, UNIT], marks: [{ kind: 'boxes', boxes }] },
  ]
}

function axisOf(ruler: Ruler | undefined, gridIndex: number, em: number) {
  const places = ruler?.ticks.map(({ value }) => Math.min(1, Math.max(0, shareOf(ruler.scale, value)))) ?? []
  const labelAt = (place: number) =>
    ruler?.ticks[places.findIndex((at) => Math.abs(at - place) < 1e-9)]?.label ?? ''
  return {
    type: 'value' as const,
    gridIndex,
    min: 0,
    max: 1,
    show: places.length > 0,
    silent: true,
    splitLine: { show: false },
    axisLine: { show: false, onZero: false },
    axisTick: {
      show: true,
      customValues: places,
      length: TICK_LENGTH * em,
      lineStyle: { color: INK, width: HAIRLINE * em },
    },
    axisLabel: {
      customValues: places,
      formatter: labelAt,
      margin: LABEL_GAP * em,
      color: INK,
      fontSize: em,
      showMinLabel: true,
      showMaxLabel: true,
    },
  }
}

/** Lines of text around a centre line, each its own element, which every SVG reader places alike. */
function lettering(
  lines: string[],
  x: number,
  y: number,
  em: number,
  options: { align?: 'left'; isUpright?: boolean; size?: number } = {},
) {
  const { align = 'center', isUpright, size = 1 } = options
  return lines.map((text, i): GraphicComponentOption => {
    const shift = (i - (lines.length - 1) / 2) * LINE_HEIGHT * size
    return {
      type: 'text',
      x: (isUpright ? x + shift : x) * em,
      y: (isUpright ? y : y + shift) * em,
      rotation: isUpright ? Math.PI / 2 : 0,
      style: {
        text,
        fill: INK,
        fontSize: size * em,
        fontFamily: FONT_FAMILY,
        align,
        verticalAlign: 'middle',
      },
    }
  })
}

const halfHeight = (lines: string[]) => (lines.length * LINE_HEIGHT) / 2

const inPixels = ({ x, y, width, height }: Rect, em: number): Rect => ({
  x: x * em,
  y: y * em,
  width: width * em,
  height: height * em,
})

function surroundings({ plot, x, y, side }: Grid, em: number): GraphicComponentOption[] {
  const shape = inPixels(plot, em)
  const away = y.nameGap + halfHeight(y.name)
  return [
    { type: 'rect', shape, style: strokeStyle(INK, em, 'solid', HAIRLINE) },
    ...lettering(
      y.name,
      side === 'left' ? plot.x - away : plot.x + plot.width + away,
      plot.y + plot.height / 2,
      em,
      { isUpright: true },
    ),
    ...(x
      ? lettering(x.name, plot.x + plot.width / 2, plot.y + plot.height + x.nameGap + halfHeight(x.name), em)
      : []),
  ]
}

function swatchOf({ color, swatch, x, y }: PageLayout['legend'][number], em: number): GraphicComponentOption {
  const [left, middle, width] = [x * em, y * em, SWATCH_WIDTH * em]
  const circle = (radius: number) => ({ cx: left + width - 0.5 * em, cy: middle, r: radius * em })
  if (swatch === 'ring') return { type: 'circle', shape: circle(0.34), style: ringStyle(color, em) }
  if (swatch === 'dot') return { type: 'circle', shape: circle(0.22), style: { fill: color } }
  if (swatch === 'box')
    return {
      type: 'rect',
      shape: { x: left, y: middle - 0.4 * em, width, height: 0.8 * em },
      style: { fill: color },
    }
  return {
    type: 'line',
    shape: { x1: left, y1: middle, x2: left + width, y2: middle },
    style: strokeStyle(color, em, swatch, 0.18),
  }
}

function legendOf({ legend }: PageLayout, em: number): GraphicComponentOption[] {
  return legend.flatMap((entry) => {
    const { name, swatch, x, y } = entry
    const label = lettering([name], x + (swatch ? SWATCH_WIDTH + SWATCH_GAP : 0), y, em, { align: 'left' })
    return swatch ? [swatchOf(entry, em), ...label] : label
  })
}

/** The page at `em` pixels to the font size. */
export function buildChartOption(page: PageLayout, em: number): EChartsOption {
  const grids = page.frames.flatMap(gridsOf)
  const texts = [
    ...lettering(page.title, page.width / 2, PAGE_EDGE + halfHeight(page.title) * TITLE_SIZE, em, {
      size: TITLE_SIZE,
    }),
    ...page.frames.flatMap(({ heading, plot }) =>
      lettering(heading, plot.x, plot.y - HEADING_GAP - halfHeight(heading), em, { align: 'left' }),
    ),
    ...grids.flatMap((grid) => surroundings(grid, em)),
    ...legendOf(page, em),
  ]
  return {
    animation: false,
    backgroundColor: '#ffffff',
    textStyle: { fontFamily: FONT_FAMILY },
    grid: grids.map(({ plot }): GridComponentOption => ({
      left: plot.x * em,
      top: plot.y * em,
      width: plot.width * em,
      height: plot.height * em,
      outerBoundsMode: 'none',
    })),
    xAxis: grids.map(({ x }, g) => axisOf(x, g, em)),
    yAxis: grids.map(({ y, side }, g) => ({ ...axisOf(y, g, em), position: side })),
    graphic: texts.map((element) => ({ ...element, silent: true, z: 2 + grids.length })),
    series: grids.map(({ plot, scales, marks }, g): CustomSeriesOption => {
      const place = (values: XY) => placeIn(plot, ...scales, values).map((ems) => ems * em) as XY
      return { ...buildSeries(marks, place, em, inPixels(plot, em)), xAxisIndex: g, yAxisIndex: g, z: 1 + g }
    }),
  }
}
