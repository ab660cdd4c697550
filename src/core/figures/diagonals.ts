import type { Range } from '../base'
import { buildModel } from '../devices/registry'
import type { Study } from '../study/schema'
import type { Panel, Scale, XY } from './figure'

/** The part of `along` on which `rise`·a + `level` lies within `across`. */
function clipLine(rise: number, level: number, along: Scale, across: Scale): Range {
  if (rise === 0) return level > across.min && level < across.max ? [along.min, along.max] : [1, 0]
  const ends = [across.min, across.max].map((b) => (b - level) / rise)
  return [Math.max(along.min, Math.min(...ends)), Math.min(along.max, Math.max(...ends))]
}

/**
 * Where the lines enter a map on which the branches cross at a threshold T, so that (a₁ − a₂)·T + (b₁ − b₂) = 0.
 * Only for a map of one slope against one offset. `study` holds the other settings as they are in that map.
 */
export function findDiagonals(
  { device }: Study,
  { x, y }: Panel,
): { name: string; pointers: Panel['pointers'] } | undefined {
  const slope = [x, y].find(({ quantity }) => /^device\.a[12]$/.test(quantity))
  const offset = [x, y].find(({ quantity }) => /^device\.b[12]$/.test(quantity))
  const model = buildModel(device)
  if (!model?.lines || !model.branches || !slope || !offset) return undefined
  const { a1, a2, b1, b2 } = model.lines
  const { thresholdLow, thresholdHigh } = model.branches
  const pointers = [thresholdLow, thresholdHigh].flatMap((threshold) => {
    const offsetAt = (a: number) => {
      const gap = (slope.quantity === 'device.a1' ? a - a2 : a1 - a) * threshold
      return offset.quantity === 'device.b1' ? b2 - gap : b1 + gap
    }
    const onLine = (a: number): XY => (x === slope ? [a, offsetAt(a)] : [offsetAt(a), a])
    const [first, last] = clipLine(offsetAt(1) - offsetAt(0), offsetAt(0), slope, offset)
    // A short step gives the direction, since a logarithmic axis bends the line.
    const step = (last - first) / 1000
    return first < last
      ? [
          { at: onLine(first), towards: onLine(first + step) },
          { at: onLine(last), towards: onLine(last - step) },
        ]
      : []
  })
  const isAsInPaper =
    thresholdLow === -1 && thresholdHigh === 1 && b2 === 0 && offset.quantity === 'device.b1'
  return { name: isAsInPaper ? '|a₁ − a₂| = |b₁|' : 'Branches cross at a threshold', pointers }
}
