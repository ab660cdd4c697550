import type { Range } from '../base'

/** What several metrics can have in common, and so share an axis: the capacities C₁, C₂, … are one quantity. */
export interface Quantity {
  /** The key of its scale in the figure settings. */
  id: string
  label: string
  /** What tells its metrics apart, for the axis under their bars. */
  category?: string
  /** Its metrics are numbered, and so coloured in order. Summed ones can also be stacked. */
  order?: 'counted' | 'summed'
  /** The limits of a colour bar, where the range of the values would magnify their last digits. */
  usualRange?: Range
}

/** One number that a training gives. */
export interface Metric {
  /** Its name in CSV files and in a study's settings, such as `nrmse:z`. */
  id: string
  /** For an axis that shows it alone, and for sentences. */
  label: string
  /** For a legend or a list. */
  shortLabel: string
  /** For its bar, over an axis that names the quantity's category. */
  tickLabel: string
  isMoreBetter: boolean
  quantity: Quantity
  /** Unless asked for, a `total` is drawn only where each metric has its own panel, a `level` only where not, and an `aside` never. */
  role?: 'total' | 'level' | 'aside'
}

/** A metric that is a quantity of its own. */
export function singleMetric(id: string, label: string, changes: Partial<Metric> = {}): Metric {
  return {
    id,
    label,
    shortLabel: label,
    tickLabel: '',
    isMoreBetter: true,
    quantity: { id, label },
    ...changes,
  }
}

/** One of the metrics of a quantity, told from the others by a name such as "z" or "C₂". */
export function namedMetric(quantity: Quantity, id: string, label: string, name: string): Metric {
  return { id, label, shortLabel: name, tickLabel: name, isMoreBetter: true, quantity }
}

/** The metrics `prefix` + n of a quantity, such as the memory capacities MC0, MC1, … */
export function numberedMetrics(
  quantity: Quantity & { category: string },
  prefix: string,
  numbers: number[],
): Metric[] {
  const { label, category } = quantity
  return numbers.map((n) => ({
    ...namedMetric(quantity, `${prefix}${n}`, `${label}, ${category.toLowerCase()} ${n}`, String(n)),
    shortLabel: `${category} ${n}`,
  }))
}

export const isBetter = ({ isMoreBetter }: Metric, a: number, b: number) => (isMoreBetter ? a > b : a < b)

export const idsOf = (metrics: Metric[]) => metrics.map(({ id }) => id)

export const indexOfMetric = (metrics: Metric[], wanted: string) =>
  metrics.findIndex(({ id }) => id === wanted)
