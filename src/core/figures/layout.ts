import type { Spread } from '../results/statistics'
import type { Summary } from '../results/summary'
import { quantityName } from './metrics'

export type FigureKind = 'bars' | 'curves' | 'family' | 'map'

export interface MetricChoice {
  label: string
  metrics: string[]
}

/** How a sweep is shown. Axes are given by their index in the summary. */
export interface Layout {
  kind: FigureKind
  /** The horizontal axis, then the vertical axis of a map or the axis along which a family varies. */
  plotted: number[]
  /** Held at one value each. */
  sliced: number[]
  choices: MetricChoice[]
}

/** What the reader picked: an index into the layout's choices, and a value index for each sliced axis. */
export interface View {
  choice: number
  slices: Record<number, number>
}

/** The spread of a metric at a value index on each plotted axis. */
export type Lookup = (metric: string, ...indices: number[]) => Spread | null

const LARGEST_FAMILY = 5

export function layoutOf({ axes, metrics }: Pick<Summary, 'axes' | 'metrics'>): Layout {
  const size = (axis: number) => axes[axis].values.length
  const longestFirst = [...axes.keys()].filter((axis) => size(axis) > 1).sort((a, b) => size(b) - size(a))
  const plotted = longestFirst.slice(0, 2)
  const sliced = [...axes.keys()].filter((axis) => !plotted.includes(axis))
  const singles = metrics.map((metric) => ({ label: quantityName([metric]), metrics: [metric] }))

  if (plotted.length === 2) {
    if (size(plotted[1]) <= LARGEST_FAMILY) return { kind: 'family', plotted, sliced, choices: singles }
    return { kind: 'map', plotted: plotted.sort((a, b) => a - b), sliced, choices: singles }
  }
  // The sum would flatten the capacities it is made of, so it is only shown alone.
  const parts = metrics.filter((metric) => metric !== 'Csum')
  const together = parts.length > 1 ? [{ label: `${quantityName(parts)}, all`, metrics: parts }] : []
  return { kind: plotted.length ? 'curves' : 'bars', plotted, sliced, choices: [...together, ...singles] }
}

export function lookupOf({ axes, metrics, points }: Summary, { plotted }: Layout, { slices }: View): Lookup {
  return (metric, ...indices) => {
    const point = axes.reduce(
      (at, { values }, axis) => at * values.length + (indices[plotted.indexOf(axis)] ?? slices[axis] ?? 0),
      0,
    )
    return points[point][metrics.indexOf(metric)]
  }
}

/** Value indices by rising value, since a list of values may be written in any order. */
export function risingOrder(values: number[]): number[] {
  return [...values.keys()].sort((a, b) => values[a] - values[b])
}
