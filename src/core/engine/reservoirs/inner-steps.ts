// A Preisach device answers a step from the drive's last turning point that is not wiped out. With one input, every
// sample's drives are in the order of the mask or in its reverse, so for most steps the mask alone says which point
// that is. Those are the inner steps. The outer ones reach beyond all earlier steps of their sample, or are still
// remembered at its end. Only they depend on other samples, and only they leave a trace.
import { extentOf } from '../../base'

const OUTER = -1

/** The farthest step the other way, since the mask was last beyond step m. `OUTER` if it never was. */
function findTurn(mask: Float64Array, m: number): number {
  const direction = Math.sign(mask[m] - mask[m - 1])
  for (let earlier = m - 1, turn = earlier; earlier >= 0; earlier--) {
    if (direction * (mask[earlier] - mask[m]) > 0) return turn
    if (direction * (mask[earlier] - mask[turn]) < 0) turn = earlier
  }
  return OUTER
}

/** Each inner step's turning point. These hold only if rounding does not close `leastGap`, between two weights. */
export function findInnerSteps([mask, ...others]: Float64Array[]): { turns: number[]; leastGap: number } {
  const sorted = mask.toSorted()
  const [leastGap] =
    others.length > 0 ? [0] : extentOf(sorted.subarray(1).map((weight, m) => weight - sorted[m]))
  const turns = Array.from(mask, (_, m) => (leastGap > 0 ? findTurn(mask, m) : OUTER))
  for (let m = mask.length - 1; m !== OUTER;) [turns[m], m] = [OUTER, turns[m]]
  return { turns, leastGap }
}
