import { sweepBothWays, type Branch, type Branches, type DeviceModel } from '../devices/device-model'
import type { FigureSettings } from '../study/figure-settings'
import { DISTINCT, INK } from './colors'
import type { LegendEntry, Mark, Panel, Scale, XY } from './figure'
import { fitScale, vertical, type ScaleRequest } from './scale'

export const BRANCH_COLORS = { 1: DISTINCT[1], 2: DISTINCT[0] }
const BISTABLE = { color: '#e69f00', opacity: 0.16, onWhite: '#fbf0d6' }
const SAMPLES = 200

const branchLegend: LegendEntry[] = [
  { name: 'Branch 1', color: BRANCH_COLORS[1], swatch: 'solid' },
  { name: 'Branch 2', color: BRANCH_COLORS[2], swatch: 'solid' },
  { name: 'Bistable', color: BISTABLE.onWhite, swatch: 'box' },
  { name: 'Threshold', color: INK, swatch: 'dotted' },
]
const SWEEP_COLORS = { up: DISTINCT[0], down: DISTINCT[1] }
const sweepLegend: LegendEntry[] = [
  { name: 'Rising drive', color: SWEEP_COLORS.up, swatch: 'solid' },
  { name: 'Falling drive', color: SWEEP_COLORS.down, swatch: 'solid' },
]

export function loopLegend({ loop, branches }: DeviceModel): LegendEntry[] {
  return branches ? branchLegend : loop ? sweepLegend : []
}

export function deviceScale({ measurement }: DeviceModel, quantity: 'drive' | 'response'): ScaleRequest {
  return {
    quantity,
    name: measurement?.names[quantity] ?? { drive: 'Drive V', response: 'Response I' }[quantity],
  }
}

/** The bistable band, from the lines of its two thresholds. */
export function thresholdMarks(low: XY[], high: XY[]): Mark[] {
  const { color, opacity } = BISTABLE
  return [
    { kind: 'area', outline: [...low, high[1], high[0]], color, opacity },
    ...[low, high].map((points): Mark => ({ kind: 'line', points, color: INK, dash: 'dotted', weight: 0.7 })),
  ]
}

/** Each branch where the device can be on it, with arrows for its way round. */
function branchPanel(
  model: DeviceModel,
  { thresholdLow: low, thresholdHigh: high, respond }: Branches,
  x: Scale,
  settings: FigureSettings,
): Panel {
  const along = (branch: Branch, from: number, to: number) =>
    Array.from({ length: from < to ? SAMPLES + 1 : 0 }, (_, i): XY => {
      const v = from + ((to - from) * i) / SAMPLES
      return [v, respond(branch, v)]
    })
  const branches = { 1: along(1, Math.max(low, x.min), x.max), 2: along(2, x.min, Math.min(high, x.max)) }
  const responses = [...branches[1], ...branches[2]].map(([, response]) => response)
  const y = fitScale(deviceScale(model, 'response'), responses, settings)

  const on = (branch: Branch, v: number): XY => [v, respond(branch, v)]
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
      ...thresholdMarks(vertical(low, y), vertical(high, y)),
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

/** The major loop of a device with no branches, as a sweep up and down traces it. */
function sweepPanel(model: DeviceModel, x: Scale, settings: FigureSettings): Panel {
  const sweeps = sweepBothWays(model, [x.min, x.max])
  const responses = [...sweeps.up.responses, ...sweeps.down.responses]
  const y = fitScale(deviceScale(model, 'response'), responses, settings)
  const marks = (['up', 'down'] as const).map((way): Mark => ({
    kind: 'line',
    points: sweeps[way].drives.map((v, i) => [v, sweeps[way].responses[i]]),
    color: SWEEP_COLORS[way],
    weight: 1.3,
  }))
  return { key: 'loop', x, y, marks }
}

export function loopPanel(model: DeviceModel, settings: FigureSettings): Panel | undefined {
  const { loop, branches, measurement } = model
  if (!loop) return undefined
  const [low, high] = loop.opening
  const margin = (high - low) / 2 || 1
  const drives = measurement?.driveRange ?? [low - margin, high + margin]
  const x = fitScale({ ...deviceScale(model, 'drive'), isTight: true }, drives, settings)
  return branches ? branchPanel(model, branches, x, settings) : sweepPanel(model, x, settings)
}
