import { FIRST_THRESHOLD_STEP } from '../results/metric-names'
import { subscript } from './numbers'

/** Metrics of one quantity can share an axis. `part` is what the pattern captures of a metric. */
interface Family {
  pattern: RegExp
  quantity: string
  name: string
  /** What tells its members apart, for the axis under their bars. */
  category?: string
  short?(part: string): string
  full?(part: string): string
  /** Its members are numbered, and those of some add up to a total. */
  order?: 'counted' | 'summed'
  /** Left out of a figure with several metrics to a panel, unless it is asked for. */
  isAside?: boolean
}

function numbered(
  pattern: RegExp,
  quantity: string,
  name: string,
  category: string,
  order: Family['order'],
): Family {
  return {
    pattern,
    quantity,
    name,
    category,
    order,
    short: String,
    full: (n) => `${name}, ${category.toLowerCase()} ${n}`,
  }
}

const single = (metric: string, name: string, isAside?: boolean): Family => ({
  pattern: new RegExp(`^(${metric})$`),
  quantity: metric,
  name,
  isAside,
})
const capacityName = (order: string) => `C${subscript(Number(order))}`

const FAMILIES: Family[] = [
  {
    pattern: /^nrmse:(.*)$/s,
    quantity: 'nrmse',
    name: 'NRMSE',
    category: 'Target',
    short: String,
    full: (target) => `NRMSE of ${target}`,
  },
  {
    pattern: /^C(\d+)$/,
    quantity: 'capacity',
    name: 'Capacity',
    category: 'Target',
    order: 'summed',
    short: capacityName,
    full: (n) => `Capacity ${capacityName(n)}`,
  },
  { ...single('Csum', 'Summed capacity', true), short: () => 'Sum' },
  numbered(/^MC(\d+)$/, 'memory', 'Memory capacity', 'Delay', 'summed'),
  single('MCsum', 'Total memory capacity', true),
  numbered(/^IPC:degree(\d+)$/, 'ipcByDegree', 'IPC', 'Degree', 'summed'),
  numbered(/^IPC:delay(\d+)$/, 'ipcByDelay', 'IPC', 'Longest delay', 'summed'),
  single('IPC:cross', 'IPC of cross terms', true),
  single('IPC:past', 'IPC of past inputs', true),
  single('IPCsum', 'Total IPC', true),
  single('IPCthreshold', 'Surrogate threshold', true),
  numbered(/^start:(\d+)$/, 'startAgreement', 'Agreement of both starts', 'Mask step', 'counted'),
  numbered(/^noise:(\d+)$/, 'noiseAgreement', 'Agreement under noise', 'Mask step', 'counted'),
  single('validTime', 'Closed-loop valid time (Lyapunov times)'),
  single('effectiveRank', 'Effective rank'),
  {
    pattern: /^jump(Low|High)$/,
    quantity: 'jump',
    name: 'Jump in response',
    category: 'Threshold',
    short: (side) => `${side} threshold`,
    full: (side) => `Jump at the ${side.toLowerCase()} threshold`,
  },
  single(FIRST_THRESHOLD_STEP, 'Median first-threshold step', true),
]

export function familyOf(metric: string): Family {
  return (
    FAMILIES.find(({ pattern }) => pattern.test(metric)) ?? {
      pattern: /(.*)/s,
      quantity: metric,
      name: metric,
    }
  )
}

const partOf = (metric: string) => familyOf(metric).pattern.exec(metric)?.[1] ?? ''

export const quantityOf = (metric: string) => familyOf(metric).quantity

/** Shortest, for a bar whose axis names the category. */
export function tickName(metric: string): string {
  return familyOf(metric).short?.(partOf(metric)) ?? ''
}

/** For a legend. */
export function metricName(metric: string): string {
  const { category, name } = familyOf(metric)
  const short = tickName(metric)
  return familyOf(metric).order && short === partOf(metric) ? `${category} ${short}` : short || name
}

/** For the axis or colour bar on which these metrics are measured. */
export function quantityName(metrics: string[]): string {
  const { name, full } = familyOf(metrics[0])
  return metrics.length === 1 && full ? full(partOf(metrics[0])) : name
}

export function byQuantity(metrics: string[]): string[][] {
  const quantities = [...new Set(metrics.map(quantityOf))]
  return quantities.map((quantity) => metrics.filter((metric) => quantityOf(metric) === quantity))
}
