import type { Loop } from '../devices/device-kind'
import { DISTINCT, INK } from './colors'
import type { LegendEntry, Mark, Panel, XY } from './figure'
import { scaleOf } from './scale'
import type { FigureSettings } from './settings'

export const BRANCH_COLORS = { 1: DISTINCT[1], 2: DISTINCT[0] }
const BISTABLE = { color: '#e69f00', opacity: 0.16, onWhite: '#fbf0d6' }
const SAMPLES = 200

export const loopLegend: LegendEntry[] = [
  { name: 'Branch 1', color: BRANCH_COLORS[1], swatch: 'solid' },
  { name: 'Branch 2', color: BRANCH_COLORS[2], swatch: 'solid' },
  { name: 'Bistable', color: BISTABLE.onWhite, swatch: 'box' },
  { name: 'Threshold', color: INK, swatch: 'dotted' },
]

export function bistableArea(outline: XY[]): Mark {
  return { kind: 'area', outline, color: BISTABLE.color, opacity: BISTABLE.opacity }
}

export function thresholdLine(points: XY[]): Mark {
  return { kind: 'line', points, color: INK, dash: 'dotted', weight: 0.7 }
}

/** Each branch where the device can be on it, with arrows for its way round. `extra` must be in view too. */
export function loopPanel(loop: Loop, settings: FigureSettings, extra: XY[] = []): Panel {
  const { thresholdLow: low, thresholdHigh: high, respond, range, names } = loop
  const x = scaleOf(
    { quantity: 'drive', name: names.drive, isTight: true },
    [...range, ...extra.map(([v]) => v)],
    settings,
  )
  const along = (branch: 1 | 2, from: number, to: number) =>
    Array.from({ length: from < to ? SAMPLES + 1 : 0 }, (_, i): XY => {
      const v = from + ((to - from) * i) / SAMPLES
      return [v, respond(branch, v)]
    })
  const branches = { 1: along(1, Math.max(low, x.min), x.max), 2: along(2, x.min, Math.min(high, x.max)) }
  const responses = [...branches[1], ...branches[2], ...extra].map(([, response]) => response)
  const y = scaleOf({ quantity: 'response', name: names.response }, responses, settings)

  const on = (branch: 1 | 2, v: number): XY => [v, respond(branch, v)]
  const [middle, nudge] = [(low + high) / 2, (x.max - x.min) / 1000]
  const moves: [XY, XY][] = [
    [on(2, high), on(1, high)],
    [on(1, low), on(2, low)],
  ]
  // Where the branches meet, the switch makes no jump to draw.
  const jumps = moves.filter(([from, to]) => Math.abs(to[1] - from[1]) > (y.max - y.min) / 200)
  const travel: [XY, XY][] = [
    [on(2, middle + (high - low) / 5 - nudge), on(2, middle + (high - low) / 5)],
    [on(1, middle - (high - low) / 5 + nudge), on(1, middle - (high - low) / 5)],
  ]
  return {
    key: 'loop',
    x,
    y,
    marks: [
      bistableArea([
        [low, y.min],
        [high, y.min],
        [high, y.max],
        [low, y.max],
      ]),
      ...[low, high].map((v) =>
        thresholdLine([
          [v, y.min],
          [v, y.max],
        ]),
      ),
      ...([2, 1] as const).map((branch): Mark => ({
        kind: 'line',
        points: branches[branch],
        color: BRANCH_COLORS[branch],
        weight: 1.3,
      })),
      ...[...jumps, ...travel].map(([from, to]): Mark => ({ kind: 'arrow', from, to })),
    ],
  }
}
