import { extentOf, formatNumber, formatScore, rangeInWords, type Spread } from '../base'
import type { HeadlineRange } from '../results/plausible-range'
import type { SearchPick } from '../results/search'
import { type FigureSettings, scaleSettingsOf } from '../study/figure-settings'
import { referenceId } from '../study/references'
import type { Study } from '../study/schema'
import type { Axis } from '../study/sweep'
import { isBetter, type Metric } from '../tasks/metric'
import { cellTip } from './cell-tip'
import { INK, PALE, POINTER, rampColor } from './colors'
import { findDiagonals } from './diagonals'
import type { Box, Figure, LegendEntry, Mark, Panel, Raster, XY } from './figure'
import { type Lookup, rising } from './plot-plan'
import { fitScale, shareOf, sweepScale } from './scale'

const BAR_STEPS = 64
/** A value this little beyond the colour bar, as a share of it, would have its end's colour anyway. */
const UNSEEN_EXCESS = 0.5 / BAR_STEPS
/** A map with more cells than this becomes an image. */
const MOST_BOXES = 5000

/** A column or a row of a map. */
interface Span {
  index: number
  value: number
  from: number
  to: number
}

interface MapCell {
  column: Span
  row: Span
  point: number
  spread: Spread
}

function boxMark(cells: MapCell[], names: string[], colorOf: (spread: Spread) => string): Mark {
  const boxes = cells.map(({ column, row, point, spread }): Box => ({
    from: [column.from, row.from],
    to: [column.to, row.to],
    color: colorOf(spread),
    point,
    tip: cellTip(names, [column.value, row.value], spread),
  }))
  return { kind: 'boxes', boxes }
}

const colorCode = (color: string) => parseInt(color.slice(1), 16)

function rasterMark(
  cells: MapCell[],
  [columns, rows]: Span[][],
  names: Raster['hints']['names'],
  colorOf: (spread: Spread) => string,
): Mark {
  function listed(valueOf: (cell: MapCell) => number, empty = 0): number[] {
    const list = new Array<number>(columns.length * rows.length).fill(empty)
    for (const cell of cells) list[cell.column.index * rows.length + cell.row.index] = valueOf(cell)
    return list
  }
  const edgesOf = (spans: Span[]) => [spans[0].from, ...spans.map(({ to }) => to)]
  const valuesOf = (spans: Span[]) => spans.map(({ value }) => value)
  const raster: Raster = {
    edges: [edgesOf(columns), edgesOf(rows)],
    colors: listed(({ spread }) => colorCode(colorOf(spread)), 0xffffff),
    hints: {
      names,
      values: [valuesOf(columns), valuesOf(rows)],
      points: listed(({ point }) => point),
      medians: listed(({ spread }) => spread.median),
      mads: listed(({ spread }) => spread.mad),
      counts: listed(({ spread }) => spread.n),
    },
  }
  return { kind: 'raster', raster }
}

/** Each cell reaches halfway to its neighbours, so an uneven grid keeps a true axis. */
function cellsAlong(axis: Axis, settings: FigureSettings) {
  const log = scaleSettingsOf(settings, axis.parameter).log ?? axis.scale === 'log'
  const values = rising(axis).filter((value) => !log || value > 0)
  const [there, back] = log ? [Math.log, Math.exp] : [Number, Number]
  const edge = (i: number, side: number) => {
    const [own, ahead, behind] = [i, i + side, i - side].map((at) => there(values[at]))
    return back(own + (Number.isNaN(ahead) ? own - behind || side : ahead - own) / 2)
  }
  const cells = values.map((value, i): Span => ({ index: i, value, from: edge(i, -1), to: edge(i, 1) }))
  return {
    cells,
    scale: sweepScale(
      axis,
      cells.flatMap(({ from, to }) => [from, to]),
      settings,
    ),
  }
}

/** One slice of a run. `study` has the settings of that slice. */
interface MapSlice {
  study: Study
  axes: Axis[]
  lookup: Lookup
  pick?: SearchPick
  /** A run may have a plausible range at this one point only. */
  headline?: HeadlineRange
}

function mapPanel(
  { study, axes: [x, y], lookup, pick, headline }: MapSlice,
  metric: Metric,
  settings: FigureSettings,
): Panel {
  const [columns, rows] = [cellsAlong(x, settings), cellsAlong(y, settings)]
  const cells = columns.cells.flatMap((column) =>
    rows.cells.flatMap((row) => {
      const { point, spread } = lookup(metric.id, column.value, row.value)
      return spread ? [{ column, row, point, spread }] : []
    }),
  )
  const name = metric.label
  const quantity = metric.quantity.id
  const medians = cells.map(({ spread }) => spread.median)

  const range = (!scaleSettingsOf(settings, quantity).log && metric.quantity.usualRange) || medians
  const scale = fitScale({ quantity, name, isTight: true }, range, settings)
  const colorOf = ({ median }: Spread) => {
    const share = shareOf(scale, median)
    return Number.isFinite(share) ? rampColor(share, settings.palette) : PALE
  }
  const isDense = columns.cells.length * rows.cells.length > MOST_BOXES
  const names: Raster['hints']['names'] = [x.label, y.label, name]
  const filling = isDense
    ? rasterMark(cells, [columns.cells, rows.cells], names, colorOf)
    : boxMark(cells, names, colorOf)
  const bestIndex = medians.reduce((at, value, i) => (isBetter(metric, value, medians[at]) ? i : at), 0)
  // After a search, the best of the test scores would be a pick made on the test section.
  const best = pick ? cells.find(({ point }) => point === pick.point) : cells.at(bestIndex)
  const levels = study.baselines.flatMap((baseline) => {
    const level = best && lookup(referenceId(baseline, metric.id), best.column.value, best.row.value).spread
    return level ? [`; ${baseline} ${formatNumber(level.median, 3)}`] : []
  })
  const plausible =
    headline?.metric.id === metric.id && headline.point === best?.point
      ? headline.range
      : best && lookup(metric.id, best.column.value, best.row.value).range
  const uncertainty = plausible ? `, plausible ${rangeInWords(plausible)}` : ''
  const dots = best ? [{ at: [best.column.value, best.row.value] as XY }] : []
  const colors = Array.from({ length: BAR_STEPS }, (_, i) =>
    rampColor((i + 0.5) / BAR_STEPS, settings.palette),
  )
  const shares = extentOf(medians.map((median) => shareOf(scale, median)).filter(Number.isFinite))
  return {
    key: metric.id,
    metric: metric.id,
    remark:
      best &&
      `${pick ? 'picked' : metric.isMoreBetter ? 'max' : 'min'} ${formatScore(best.spread)}${uncertainty}${levels.join('')}`,
    x: columns.scale,
    y: rows.scale,
    colorBar: { scale, colors, isPassed: [shares[0] < -UNSEEN_EXCESS, shares[1] > 1 + UNSEEN_EXCESS] },
    marks: [filling, { kind: 'dots', dots, color: INK, size: 0.34, isRing: true }],
  }
}

/** The median of each metric over two swept settings. Cells with no result yet stay white. */
export function mapFigure(slice: MapSlice, metrics: Metric[], settings: FigureSettings): Figure {
  const maps = metrics.map((metric) => mapPanel(slice, metric, settings))
  const diagonals = settings.diagonals ? findDiagonals(slice.study, maps[0]) : undefined
  const legend: LegendEntry[] = [
    { name: slice.pick ? 'Picked' : 'Best median ± MAD', color: INK, swatch: 'ring' },
  ]
  if (diagonals?.pointers?.length) legend.push({ name: diagonals.name, color: POINTER, swatch: 'pointer' })
  const panels = maps.map((panel, m) => ({
    ...panel,
    title: metrics.length > 1 ? metrics[m].shortLabel : undefined,
    pointers: diagonals?.pointers,
  }))
  const hasGrey = panels.some(({ marks: [cells] }) =>
    'raster' in cells
      ? cells.raster.colors.includes(colorCode(PALE))
      : 'boxes' in cells && cells.boxes.some(({ color }) => color === PALE),
  )
  return {
    panels,
    legend,
    columns: metrics.length === 4 ? 2 : 3,
    aspect: 0.9,
    caption: `Colour is the median over the masks.${hasGrey ? ' Grey cells are zero or below.' : ''}${diagonals?.pointers?.length ? ' Arrowheads point along the lines on which the branches cross at a threshold.' : ''}`,
  }
}
