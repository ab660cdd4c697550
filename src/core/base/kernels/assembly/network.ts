// The rule of engine/reservoirs/network.ts. A block of drives has `count` rows of `width` values, with no gaps.
// Its last pair may reach one value past it.
import { Rule, stepDevices, stepLags } from './devices/advance'
import { addHeard, LINK_PAIR_BYTES } from './links'
import { addProduct, f64At, gather, storeWithin } from './vectors'

/** V = offset + Σᵢ uᵢ·weightsᵢ. Writes up to seven values past the block. */
export function fillDrives(
  inputs: usize,
  inputCount: i32,
  count: i32,
  weights: usize,
  width: i32,
  offset: f64,
  out: usize,
): void {
  const offsets = f64x2.splat(offset)
  const rowBytes = width * 8
  for (let k = 0; k < count; k++, inputs += inputCount * 8, out += rowBytes)
    for (let at = 0; at < rowBytes; at += 64) {
      let w = weights + at
      let u = v128.load64_splat(inputs)
      let a = f64x2.mul(u, v128.load(w))
      let b = f64x2.mul(u, v128.load(w, 16))
      let c = f64x2.mul(u, v128.load(w, 32))
      let d = f64x2.mul(u, v128.load(w, 48))
      for (let i = 1; i < inputCount; i++) {
        w += rowBytes
        u = f64x2.splat(f64At(inputs, i))
        a = addProduct(a, u, v128.load(w))
        b = addProduct(b, u, v128.load(w, 16))
        c = addProduct(c, u, v128.load(w, 32))
        d = addProduct(d, u, v128.load(w, 48))
      }
      v128.store(out + at, f64x2.add(a, offsets))
      v128.store(out + at, f64x2.add(b, offsets), 16)
      v128.store(out + at, f64x2.add(c, offsets), 32)
      v128.store(out + at, f64x2.add(d, offsets), 48)
    }
}

/** V ← factor·V + bias, with one of each for every column. */
export function distortDrives(values: usize, count: i32, width: i32, factors: usize, biases: usize): void {
  for (let k = 0; k < count; k++, values += width * 8)
    for (let at = 0; at < width * 8; at += 16) {
      const drives = addProduct(v128.load(biases + at), v128.load(factors + at), v128.load(values + at))
      storeWithin(values + at, drives, values + width * 8)
    }
}

/** I ← (I − centre) / halfRange. */
export function scaleResponses(values: usize, count: i32, centre: f64, halfRange: f64): void {
  const centres = f64x2.splat(centre)
  const halfRanges = f64x2.splat(halfRange)
  for (const end = values + count * 8; values < end; values += 16)
    v128.store(values, f64x2.div(f64x2.sub(v128.load(values), centres), halfRanges))
}

/**
 * Takes `steps` mask steps of an even number of linked nodes, whose drives lie side by side for each step.
 * The responses to the step before them lie just before `values`.
 */
export function advanceCoupled(
  rule: Rule,
  device: usize,
  memories: usize,
  memoryBytes: i32,
  left: f64,
  felt: usize,
  centre: f64,
  halfRange: f64,
  links: usize,
  linksPerNode: i32,
  nodes: i32,
  values: usize,
  noise: usize,
  steps: i32,
): void {
  const stepBytes = nodes * 8
  const linkBytes = linksPerNode * LINK_PAIR_BYTES
  const isScaled = centre != 0 || halfRange != 1
  for (let step = 0; step < steps; step++, values += stepBytes) {
    for (let at = values, own = links; at < values + stepBytes; at += 16, own += linkBytes)
      v128.store(at, addHeard(v128.load(at), own, own + linkBytes, values - stepBytes))
    if (left > 0) stepLags(left, felt, values, nodes)
    stepDevices(rule, device, memories, memoryBytes, values, noise ? noise + step * stepBytes : 0, nodes)
    if (isScaled) scaleResponses(values, nodes, centre, halfRange)
  }
}

/** Copies `count` rows of `width` values, which are `spacing` apart, into rows that are `stride` apart. */
export function copyRows(values: usize, spacing: i32, count: i32, width: i32, out: usize, stride: i32): void {
  const bytes = spacing * 8
  for (let k = 0; k < count; k++, out += stride * 8) {
    let at = out
    if (spacing == 1) {
      for (const end = out + (width & ~3) * 8; at < end; at += 32, values += 32) {
        v128.store(at, v128.load(values))
        v128.store(at, v128.load(values, 16), 16)
      }
    } else
      for (const end = out + (width & ~1) * 8; at < end; at += 16, values += 2 * bytes)
        v128.store(at, gather(values, values + bytes))
    for (; at < out + width * 8; at += 8, values += bytes) store<f64>(at, load<f64>(values))
  }
}
