import { buildModel } from '../devices/registry'
import type { Study } from '../study/schema'
import type { Axis } from '../study/sweep'
import type { XY } from './figure'
import { rising } from './plot-plan'

const SAMPLES = 64

/**
 * Where the branches cross at a threshold T, so that (a₁ − a₂)·T + (b₁ − b₂) = 0.
 * Only for a map of one slope against one offset. `study` holds the other settings as they are in that map.
 */
export function traceDiagonals({ device }: Study, axes: Axis[]): { name: string; lines: XY[][] } | undefined {
  const slope = axes.find(({ parameter }) => /^device\.a[12]$/.test(parameter))
  const offset = axes.find(({ parameter }) => /^device\.b[12]$/.test(parameter))
  const model = buildModel(device)
  if (!model?.lines || !model.branches || !slope || !offset) return undefined
  const { a1, a2, b1, b2 } = model.lines
  const { thresholdLow, thresholdHigh } = model.branches
  const values = rising(slope)
  const [first, last] = [values[0], values[values.length - 1]]
  const lines = [thresholdLow, thresholdHigh].map((threshold) =>
    // Sampled, because a logarithmic axis bends them.
    Array.from({ length: SAMPLES + 1 }, (_, i): XY => {
      const a = first + ((last - first) * i) / SAMPLES
      const rise = (slope.parameter === 'device.a1' ? a - a2 : a1 - a) * threshold
      const b = offset.parameter === 'device.b1' ? b2 - rise : b1 + rise
      return axes[0] === slope ? [a, b] : [b, a]
    }),
  )
  const isAsInPaper =
    thresholdLow === -1 && thresholdHigh === 1 && b2 === 0 && offset.parameter === 'device.b1'
  return { name: isAsInPaper ? '|a₁ − a₂| = |b₁|' : 'Branches cross at a threshold', lines }
}
