import { extentOf, mean, median, width } from '../base'
import { estimateJitter } from './jitter'
import type { Sweep } from './sweeps'

/** The reading nearest zero drive, and the bottom of the dip in the magnitude around it. */
function findDip(drive: Float64Array, size: Float64Array, { first, last }: Sweep, noise: number) {
  let origin = first
  for (let i = first; i <= last; i++) if (Math.abs(drive[i]) < Math.abs(drive[origin])) origin = i
  // Staying inside the dip keeps a distant off state, which may be lower still, from passing for the zero.
  const rim = 1.5 * size[origin] + 4 * noise
  let bottom = origin
  for (const step of [-1, 1]) {
    for (let i = origin; i >= first && i <= last && size[i] <= rim; i += step) {
      if (size[i] < size[bottom]) bottom = i
    }
  }
  return { origin, bottom }
}

/** Quantities that are positive by nature, and draw a butterfly or a valley without having lost any sign. */
export const isNamedAsUnsigned = (name: string) =>
  /strain|displacement|deflection|elongation|capacitance|permittivity|resistance|conductance|intensity|power|%|ppm/i.test(
    name,
  )

/** A lost sign leaves a corner at the bottom. Twice as far from a round bottom, the response is four times as high. */
function isRound(size: Float64Array, bottom: number, { first, last }: Sweep): boolean {
  const reach = Math.max(1, Math.floor((last - first) / 12))
  const rise = (distance: number) => size[bottom - distance] + size[bottom + distance] - 2 * size[bottom]
  return rise(2 * reach) > 3 * rise(reach)
}

/** True for a response that is never negative, and dips to nothing where the drive changes sign. */
export function looksLikeMagnitude(drive: Float64Array, response: Float64Array, sweeps: Sweep[]): boolean {
  if (extentOf(response)[0] < 0) return false
  const crossing = sweeps.filter(({ first, last }) => Math.sign(drive[first]) * Math.sign(drive[last]) < 0)
  if (crossing.length === 0) return false
  const noise = estimateJitter(response)
  const dips = crossing.map((sweep) => findDip(drive, response, sweep, noise))
  // The two sides of a butterfly have round bottoms, one on either side of zero drive.
  const bottoms = crossing.flatMap((sweep, s) =>
    isRound(response, dips[s].bottom, sweep) ? [sweep.direction * drive[dips[s].bottom]] : [],
  )
  if (bottoms.length > crossing.length / 2 && Math.abs(mean(bottoms)) > 0.02 * width(extentOf(drive)))
    return false
  const sides = [-1, 1].map((sign) => response.filter((_, i) => sign * drive[i] > 0).sort())
  const lowerWing = Math.min(...sides.map((side) => side[Math.floor(0.9 * side.length)]))
  // A signed response passes through zero, so its magnitude comes within one step of it.
  const touchesZero = ({ bottom }: { bottom: number }) => {
    const neighbour = extentOf(response.subarray(Math.max(0, bottom - 1), bottom + 2))[1]
    return response[bottom] <= Math.max(neighbour - response[bottom], 0.02 * lowerWing, 2 * noise)
  }
  return (
    lowerWing > 5 * noise &&
    median(dips.map(({ origin }) => response[origin])) < 0.3 * lowerWing &&
    dips.filter(touchesZero).length >= dips.length / 2
  )
}

/** Makes the response negative below each sweep's dip, which in an open loop is not at zero drive. */
export function restoreSign(drive: Float64Array, response: Float64Array, sweeps: Sweep[]): Float64Array {
  const size = response.map(Math.abs)
  const noise = estimateJitter(size)
  const signed = size.map((value, i) => (drive[i] < 0 ? -value : value))
  for (const sweep of sweeps) {
    const { first, last, direction } = sweep
    const { origin, bottom } = findDip(drive, size, sweep, noise)
    if (bottom === origin || bottom === first || bottom === last) continue
    const zero = size[bottom + 1] < size[bottom - 1] ? bottom + 0.5 : bottom - 0.5
    for (let i = first; i <= last; i++) signed[i] = direction * Math.sign(i - zero) * size[i]
  }
  return signed
}
