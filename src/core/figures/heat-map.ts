import { formatNumber, formatSetting, formatSpread, formatUncertain } from '../base'
import type { SearchPick } from '../results/search'
import { scaleSettingsOf, type FigureSettings } from '../study/figure-settings'
import { referenceId } from '../study/references'
import type { Study } from '../study/schema'
import type { Axis } from '../study/sweep'
import { isBetter, type Metric } from '../tasks/metric'
import { INK, PALE, rampColor } from './colors'
import { traceDiagonals } from './diagonals'
import type { Figure, LegendEntry, Mark, Panel, XY } from './figure'
import { rising, type Lookup } from './plot-plan'
import { fitScale, shareOf, sweepScale } from './scale'

const BAR_STEPS = 64

/** Each cell reaches halfway to its neighbours, so an uneven grid keeps a true axis. */
function cellsAlong(axis: Axis, settings: FigureSettings) {
  const log = scaleSettingsOf(settings, axis.parameter).log ?? axis.scale === 'log'
  const values = rising(axis).filter((value) => !log || value > 0)
  const [there, back] = log ? [Math.log, Math.exp] : [Number, Number]
  const edge = (i: number, side: number) => {
    const [own, ahead, behind] = [i, i + side, i - side].map((at) => there(values[at]))
    return back(own + (Number.isNaN(ahead) ? own - behind || side : ahead - own) / 2)
  }
  const cells = values.map((value, i) => ({ value, from: edge(i, -1), to: edge(i, 1) }))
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
}

function mapPanel(
  { study, axes: [x, y], lookup, pick }: MapSlice,
  metric: Metric,
  lines: Mark[],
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
  const boxes = cells.map(({ column, row, point, spread }) => {
    const share = shareOf(scale, spread.median)
    return {
      from: [column.from, row.from] as XY,
      to: [column.to, row.to] as XY,
      color: Number.isFinite(share) ? rampColor(share, settings.palette) : PALE,
      point,
      tip: `${x.label} = ${formatSetting(column.value)}\n${y.label} = ${formatSetting(row.value)}\n${name}: ${formatSpread(spread)}`,
    }
  })

  const bestIndex = medians.reduce((at, value, i) => (isBetter(metric, value, medians[at]) ? i : at), 0)
  // After a search, the best of the test scores would be a pick made on the test section.
  const best = pick ? cells.find(({ point }) => point === pick.point) : cells.at(bestIndex)
  const levels = study.baselines.flatMap((baseline) => {
    const level = best && lookup(referenceId(baseline, metric.id), best.column.value, best.row.value).spread
    return level ? [`; ${baseline} ${formatNumber(level.median, 3)}`] : []
  })
  const dots = best ? [{ at: [best.column.value, best.row.value] as XY }] : []
  const colors = Array.from({ length: BAR_STEPS }, (_, i) =>
    rampColor((i + 0.5) / BAR_STEPS, settings.palette),
  )
  return {
    key: metric.id,
    remark:
      best &&
      `${pick ? 'picked' : metric.isMoreBetter ? 'max' : 'min'} ${formatUncertain(best.spread)}${levels.join('')}`,
    x: columns.scale,
    y: rows.scale,
    colorBar: { scale, colors },
    marks: [{ kind: 'boxes', boxes }, ...lines, { kind: 'dots', dots, color: INK, size: 0.34, isRing: true }],
  }
}

/** The median of each metric over two swept settings. Cells with no result yet stay white. */
export function mapFigure(slice: MapSlice, metrics: Metric[], settings: FigureSettings): Figure {
  const diagonals = settings.diagonals ? traceDiagonals(slice.study, slice.axes) : undefined
  // Dark dashes on a white line show on any colour.
  const lines = (diagonals?.lines ?? []).flatMap((points): Mark[] => [
    { kind: 'line', points, color: '#ffffff', weight: 0.5 },
    { kind: 'line', points, color: INK, dash: 'dashed', weight: 0.5 },
  ])
  const legend: LegendEntry[] = [
    { name: slice.pick ? 'Picked' : 'Best median ± MAD', color: INK, swatch: 'ring' },
  ]
  if (diagonals) legend.push({ name: diagonals.name, color: INK, swatch: 'dashed' })
  const panels = metrics.map((metric) => ({
    ...mapPanel(slice, metric, lines, settings),
    title: metrics.length > 1 ? metric.shortLabel : undefined,
  }))
  const hasGrey = panels.some(
    ({ marks: [cells] }) => 'boxes' in cells && cells.boxes.some(({ color }) => color === PALE),
  )
  return {
    panels,
    legend,
    columns: metrics.length === 4 ? 2 : 3,
    aspect: 0.9,
    caption: `Colour is the median over the masks.${hasGrey ? ' Grey cells are zero or below.' : ''}`,
  }
}
