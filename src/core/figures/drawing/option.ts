import type { CustomSeriesOption, EChartsOption, GraphicComponentOption, GridComponentOption } from 'echarts'
import { INK, PALE } from '../colors'
import type { Box, Mark, Scale, XY } from '../figure'
import { shareOf } from '../scale'
import { BAR_GAP, BAR_WIDTH, HEADING_GAP, LABEL_GAP, type Rect, type Ruler, TICK_LENGTH } from './frame'
import type { PlacedFrame } from './grid'
import { placeIn } from './hints'
import { arrowhead, drawLegend } from './legend'
import { lettering, type Pen } from './lettering'
import { buildSeries, HAIRLINE, strokeStyle } from './marks'
import { PAGE_EDGE, type PageLayout, TITLE_SIZE } from './page-layout'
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
      show: !ruler?.names,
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

const halfHeight = (lines: string[]) => (lines.length * LINE_HEIGHT) / 2

const inPixels = ({ x, y, width, height }: Rect, em: number): Rect => ({
  x: x * em,
  y: y * em,
  width: width * em,
  height: height * em,
})

function namesBeside({ scale, ticks, names }: Ruler, plot: Rect, pen: Pen): GraphicComponentOption[] {
  return (names?.lines ?? []).flatMap((lines, t) => {
    const y = plot.y + plot.height * (1 - shareOf(scale, ticks[t].value))
    return lettering(lines, plot.x - LABEL_GAP, y, pen, { align: 'right' })
  })
}

function namesUnder({ scale, ticks, names }: Ruler, plot: Rect, pen: Pen): GraphicComponentOption[] {
  return (names?.lines ?? []).flatMap((lines, t) => {
    const [x, y] = [plot.x + plot.width * shareOf(scale, ticks[t].value), plot.y + plot.height + LABEL_GAP]
    return names?.isTurned
      ? lettering(lines, x, y, pen, { align: 'right', isUpright: true })
      : lettering(lines, x, y + halfHeight(lines) - (LINE_HEIGHT - 1) / 2, pen)
  })
}

function surroundings({ plot, x, y, side }: Grid, pen: Pen): GraphicComponentOption[] {
  const { em } = pen
  const shape = inPixels(plot, em)
  const away = y.nameGap + halfHeight(y.name)
  return [
    { type: 'rect', shape, style: strokeStyle(INK, em, 'solid', HAIRLINE) },
    ...lettering(
      y.name,
      side === 'left' ? plot.x - away : plot.x + plot.width + away,
      plot.y + plot.height / 2,
      pen,
      { isUpright: true },
    ),
    ...(x
      ? lettering(x.name, plot.x + plot.width / 2, plot.y + plot.height + x.nameGap + halfHeight(x.name), pen)
      : []),
  ]
}

function pointersOf({ panel, plot }: PlacedFrame, { em }: Pen): GraphicComponentOption[] {
  return (panel.pointers ?? []).map(({ at, towards }) => {
    const [tip, ahead] = [at, towards].map((values) => placeIn(plot, panel.x, panel.y, values))
    return arrowhead(tip, Math.atan2(ahead[1] - tip[1], ahead[0] - tip[0]), em)
  })
}

/** The page at `em` pixels to the font size. */
export function buildChartOption(page: PageLayout, em: number): EChartsOption {
  const grids = page.frames.flatMap(gridsOf)
  const pen = { em, measure: page.measure }
  const texts = [
    ...lettering(page.title, page.width / 2, PAGE_EDGE + halfHeight(page.title) * TITLE_SIZE, pen, {
      size: TITLE_SIZE,
    }),
    ...page.frames.flatMap(({ heading, plot }) =>
      lettering(heading, plot.x, plot.y - HEADING_GAP - halfHeight(heading), pen, { align: 'left' }),
    ),
    ...grids.flatMap((grid) => surroundings(grid, pen)),
    ...page.frames.flatMap(({ x, y, plot }) => [...namesUnder(x, plot, pen), ...namesBeside(y, plot, pen)]),
    ...page.frames.flatMap((frame) => pointersOf(frame, pen)),
    ...page.cornerLegends.map((box): GraphicComponentOption => ({
      type: 'rect',
      shape: inPixels(box, em),
      style: { ...strokeStyle(PALE, em, 'solid', HAIRLINE), fill: '#ffffff' },
    })),
    ...[page.legend, page.key, ...page.cornerLegends].flatMap((box) => drawLegend(box, pen)),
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
