import { addHeard, LINK_PAIR_BYTES } from './links'
import { applyTanh } from './tanh'
import { addProduct, f64At, gather, i32At } from './vectors'

/**
 * The rule of engine/reservoirs/echo-state.ts for an even number of units. Writes `count` rows from `states` on,
 * and the row before them holds the state so far. `weights` has a row of biases, then a row for each input.
 */
export function advanceEchoState(
  inputs: usize,
  inputCount: i32,
  count: i32,
  weights: usize,
  links: usize,
  linksPerUnit: i32,
  scale: f64,
  tanhTable: usize,
  units: i32,
  states: usize,
): void {
  const rowBytes = units * 8
  const linkBytes = linksPerUnit * LINK_PAIR_BYTES
  for (let k = 0; k < count; k++, inputs += inputCount * 8, states += rowBytes) {
    for (let at = 0, own = links; at < rowBytes; at += 16, own += linkBytes) {
      const heard = addHeard(f64x2.splat(0), own, own + linkBytes, states - rowBytes)
      let sums = addProduct(v128.load(weights + at), f64x2.splat(scale), heard)
      for (let i = 0; i < inputCount; i++)
        sums = addProduct(sums, v128.load(weights + (i + 1) * rowBytes + at), f64x2.splat(f64At(inputs, i)))
      v128.store(states + at, sums)
    }
    applyTanh(tanhTable, states, units)
  }
}

/**
 * The rule of engine/reservoirs/nvar.ts for `count` samples, two at a time. Each of `width` terms is two integers:
 * where its variable lies, counted from the sample's first input, and the earlier term that it multiplies, or −1.
 * `products` is scratch for `width` pairs.
 */
export function fillMonomials(
  inputs: usize,
  inputCount: i32,
  count: i32,
  terms: usize,
  width: i32,
  products: usize,
  out: usize,
  stride: i32,
): void {
  for (let k = 0; k < count; k += 2, inputs += 2 * inputCount * 8, out += 2 * stride * 8) {
    const next = k + 1 < count ? 8 : 0
    for (let j = 0; j < width; j++) {
      const variable = inputs + i32At(terms, 2 * j) * 8
      const parent = i32At(terms, 2 * j + 1)
      let pair = gather(variable, variable + next * inputCount)
      if (parent >= 0) pair = f64x2.mul(pair, v128.load(products + parent * 16))
      v128.store(products + j * 16, pair)
      v128.store64_lane(out + j * 8, pair, 0)
      v128.store64_lane(out + j * 8 + next * stride, pair, 1)
    }
  }
}
