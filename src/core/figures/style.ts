import type { EChartsOption } from 'echarts'
import type { Spread } from '../results/statistics'

/** Okabe and Ito's colours for colour-blind readers, less the yellow that vanishes on white. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000']
const DASHES = ['solid', 'dashed', 'dotted'] as const

export const VIRIDIS = [
  '#440154',
  '#472d7b',
  '#3b528b',
  '#2c728e',
  '#21918c',
  '#28ae80',
  '#5ec962',
  '#addc30',
  '#fde725',
]
export const INK = '#222222'

/** Once the colours run out, the dash tells curves apart. */
export function strokeOf(index: number) {
  return {
    color: PALETTE[index % PALETTE.length],
    type: DASHES[Math.floor(index / PALETTE.length) % DASHES.length],
  }
}

export function formatNumber(value: number, digits = 4): string {
  const rounded = +value.toPrecision(digits)
  const size = Math.abs(rounded)
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded)
}

/** With enough digits to tell neighbours on a fine grid apart. */
export function formatSetting(value: number): string {
  return formatNumber(value, 6)
}

export function formatSpread({ median, mad, n }: Spread): string {
  return `${formatNumber(median)} ± ${formatNumber(mad, 2)} (n = ${n})`
}

export function namedAxis(name: string, nameGap: number) {
  return {
    name,
    nameGap,
    nameLocation: 'middle' as const,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLine: { show: true, onZero: false },
    axisTick: { show: true },
  }
}

export const numberLabels = { color: INK, hideOverlap: true, formatter: formatSetting }

/** Capacities stray a little below zero, which should not cost the figure a whole tick of its height. */
export function scoreAxis(name: string, scores: number[]) {
  const lowest = scores.reduce((a, b) => Math.min(a, b), 0)
  const margin = +(scores.reduce((a, b) => Math.max(a, b), 0) / 20).toPrecision(1)
  const min = lowest < 0 && lowest > -margin ? -margin : undefined
  return { ...namedAxis(name, 48), type: 'value' as const, min, axisLabel: numberLabels }
}

/** Rich text is drawn, not parsed as HTML, so a column named by the user stays text. */
export const textTooltip = { renderMode: 'richText', confine: true } as const

export const page: EChartsOption = {
  animation: false,
  backgroundColor: '#ffffff',
  grid: { left: 66, right: 24, top: 24, bottom: 52 },
}
