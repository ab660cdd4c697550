// A Preisach device answers a step from the drive's last turning point that is not wiped out. With one input, every
// sample's drives are in the order of the mask or in its reverse, so the mask alone says which step that is for most:
// the inner steps. The outer ones are those that reach beyond all earlier steps of the sample, and those that the
// device still remembers at its end. Only they depend on other samples, and only they leave a trace.
import { extentOf, type Range } from '../../base'
import type { NetworkNode } from './network'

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

/** Drives that differ by this share of the numbers in their sums stay apart, whatever the rounding. */
const DISTINCT = 1e-13

/** `tabulated` is the range beyond which the device takes all drives for the same. */
export function findInnerSteps(
  { scaledMask: [mask], stretch, bias }: NetworkNode,
  offset: number,
  tabulated: Range,
) {
  const turns = Array.from(mask, (_, m) => findTurn(mask, m))
  for (let m = mask.length - 1; m !== OUTER;) [turns[m], m] = [OUTER, turns[m]]

  const [[low, high], [least, most], factor] = [tabulated, extentOf(mask), 1 + stretch]
  const sorted = mask.toSorted()
  const [gap] = extentOf(sorted.subarray(1).map((value, m) => Math.abs(factor) * (value - sorted[m])))
  const rounding = DISTINCT * (Math.abs(low) + Math.abs(high) + Math.abs(factor * offset) + Math.abs(bias))
  const isTabulated = (masked: number) => {
    const drive = bias + factor * (masked + offset)
    return drive >= low && drive <= high
  }
  return {
    turns,
    outerMask: mask.filter((_, m) => turns[m] === OUTER),
    /** Whether the device tells all the steps of these samples apart. Ties would change the turning points. */
    keepsOrder(inputs: Float64Array): boolean {
      for (let k = 0; k < inputs.length; k++) {
        const u = inputs[k]
        if (!(Math.abs(u) * gap > rounding && isTabulated(u * least) && isTabulated(u * most))) return false
      }
      return true
    },
  }
}
