/** Loops with known answers, made without any of the code under test. */

export interface Device {
  branch1: (v: number) => number
  branch2: (v: number) => number
  low: number
  high: number
}

export const straight = (
  a1: number,
  b1: number,
  a2: number,
  b2: number,
  low: number,
  high: number,
): Device => ({
  branch1: (v) => a1 * v + b1,
  branch2: (v) => a2 * v + b2,
  low,
  high,
})

export const paperDevice = straight(0.6, 0.1, 0.5, 0, -1, 1)

/** An ohmic on state, held to `limit` at positive drive, and a weakly conducting off state. */
export const memristor = (limit = Infinity): Device => ({
  branch1: (v) => Math.min(v, limit),
  branch2: (v) => 0.002 * Math.sinh(1.5 * v),
  low: -1.3,
  high: 0.9,
})

export function uniform(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1)
  return () => {
    state = (state + 0x9e3779b9) | 0
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return (((mixed ^ (mixed >>> 16)) >>> 0) + 0.5) / 2 ** 32
  }
}

export function normal(seed: number): () => number {
  const draw = uniform(seed)
  return () => Math.sqrt(-2 * Math.log(draw())) * Math.cos(2 * Math.PI * draw())
}

export function withNoise(values: Float64Array, size: number, seed = 1): Float64Array {
  const draw = normal(seed)
  return values.map((value) => value + size * draw())
}

/** Straight ramps from each corner to the next. */
export function ramps(corners: number[], step = 0.02): Float64Array {
  const drive = [corners[0]]
  corners.slice(1).forEach((to, c) => {
    const count = Math.round(Math.abs(to - corners[c]) / step)
    for (let k = 1; k <= count; k++) drive.push(corners[c] + ((to - corners[c]) * k) / count)
  })
  return Float64Array.from(drive)
}

/** 0, +2, −2, … , 0. */
export const triangle = (cycles: number, step = 0.02) =>
  ramps([0, ...Array.from({ length: cycles }, () => [2, -2]).flat(), 0], step)

/** Each threshold is drawn afresh after it has acted, and `used` lists those that did. */
export function respond(device: Device, drive: Float64Array, { jitter = 0, seed = 1, start = 2 } = {}) {
  const draw = normal(seed + 1000)
  const used = { low: [] as number[], high: [] as number[] }
  let [branch, shift] = [start, jitter * draw()]
  const response = drive.map((v) => {
    if (branch === 2 ? v > device.high + shift : v < device.low + shift) {
      const side = branch === 2 ? 'high' : 'low'
      used[side].push(device[side] + shift)
      ;[branch, shift] = [3 - branch, jitter * draw()]
    }
    return branch === 1 ? device.branch1(v) : device.branch2(v)
  })
  return { response, used }
}

export const measure = (device: Device, drive: Float64Array, noise: number, seed = 1) =>
  withNoise(respond(device, drive).response, noise, seed)

/** A magnet: tanh((v ∓ coercivity) / softness), with the coercivity drawn afresh for each sweep. */
export function magnet(drive: Float64Array, { coercivity = 0.5, softness = 0.3, jitter = 0 } = {}) {
  const draw = normal(7)
  const used: number[] = []
  let direction = 0
  const response = drive.map((v, i) => {
    const heading = Math.sign(i > 0 ? v - drive[i - 1] : drive[1] - v)
    if (heading !== direction) used.push(coercivity + jitter * draw())
    direction = heading
    return Math.tanh((v - direction * used[used.length - 1]) / softness)
  })
  return { response, used }
}
