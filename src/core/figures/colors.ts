import { rgb } from 'd3-color'
import {
  interpolateCividis,
  interpolateMagma,
  interpolatePlasma,
  interpolateViridis,
} from 'd3-scale-chromatic'
import type { Dash, Palette } from '../study/figure-settings'
import type { Reference } from '../study/references'

export const INK = '#222222'
export const GREY = '#767676'
export const PALE = '#d9d9d9'
export const POINTER = '#d55e00'

/** Okabe and Ito's colours for colour-blind readers, less the yellow that vanishes on white. */
export const DISTINCT = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000']
export const REFERENCE_STROKES: Record<Reference, { color: string; dash: Dash }> = {
  linear: { color: GREY, dash: 'dashed' },
  'no-hysteresis': { color: '#009e73', dash: 'dash-dot' },
  persistence: { color: '#882255', dash: 'dotted' },
  nvar: { color: '#cc79a7', dash: 'dash-dot' },
  esn: { color: '#e69f00', dash: 'long' },
  history: { color: '#d55e00', dash: 'dashed' },
  validation: { color: '#56b4e9', dash: 'sparse' },
}
const DASHES: Dash[] = ['solid', 'dashed', 'dotted']

/** All rise evenly in lightness, so they also read in grey and with any colour vision. */
const RAMPS = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  plasma: interpolatePlasma,
  magma: interpolateMagma,
}

export function rampColor(share: number, palette: Palette = 'viridis'): string {
  return rgb(RAMPS[palette](Math.min(1, Math.max(0, share)))).formatHex()
}

/** For things that have an order. The lightest end is left out, since a line in it is lost on white. */
export function orderedColors(count: number, palette?: Palette): string[] {
  return Array.from({ length: count }, (_, i) => rampColor((0.9 * i) / Math.max(1, count - 1), palette))
}

/** Once the colours run out, the dash tells curves apart. */
export function distinctStroke(index: number): { color: string; dash: Dash } {
  return {
    color: DISTINCT[index % DISTINCT.length],
    dash: DASHES[Math.floor(index / DISTINCT.length) % DASHES.length],
  }
}
