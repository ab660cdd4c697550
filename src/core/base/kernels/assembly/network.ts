// The rule of engine/reservoirs/network.ts. A block of drives has `count` rows of `width` values, with no gaps.
import { Branches, curvesOf, switchPair } from './rules/branches'
import { Shape } from './rules/curves'
import { Rule, stepDevices, stepLags } from './rules/advance'
import { addHeard, LINK_PAIR_BYTES } from './links'
import { scaleRows } from './rows'
import { addProduct, storeWithin } from './vectors'

/** V = offset + Σᵢ uᵢ·weightsᵢ, for eight columns at a time. Writes up to seven values past the block. */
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
  const inputBytes = inputCount * 8
  // From the right, so that what runs over the end of a row is mended by the next row's first columns.
  for (let at = (rowBytes - 1) & ~63; at >= 0; at -= 64) {
    const w0 = v128.load(weights + at)
    const w1 = v128.load(weights + at, 16)
    const w2 = v128.load(weights + at, 32)
    const w3 = v128.load(weights + at, 48)
    let sample = inputs
    let row = out + at
    do {
      let u = v128.load64_splat(sample)
      let a = f64x2.mul(u, w0)
      let b = f64x2.mul(u, w1)
      let c = f64x2.mul(u, w2)
      let d = f64x2.mul(u, w3)
      const next = sample + inputBytes
      let w = weights + at
      if ((sample += 8) < next)
        do {
          w += rowBytes
          u = v128.load64_splat(sample)
          a = addProduct(a, u, v128.load(w))
          b = addProduct(b, u, v128.load(w, 16))
          c = addProduct(c, u, v128.load(w, 32))
          d = addProduct(d, u, v128.load(w, 48))
        } while ((sample += 8) < next)
      v128.store(row, f64x2.add(a, offsets))
      v128.store(row, f64x2.add(b, offsets), 16)
      v128.store(row, f64x2.add(c, offsets), 32)
      v128.store(row, f64x2.add(d, offsets), 48)
      row += rowBytes
    } while (sample < inputs + count * inputBytes)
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

/** `advanceCoupled` for straight branches in a single loop, since a step of a few nodes is too short to call for. */
function advanceCoupledLines(
  device: Branches,
  memories: usize,
  links: usize,
  linkBytes: i32,
  stepBytes: i32,
  values: usize,
  noise: usize,
  steps: i32,
): void {
  // Of each constant's four pairs, the last is on branch 1 twice, and the first on branch 2.
  const lines = curvesOf(device)
  const firstSlopes = v128.load(lines, 48)
  const firstOffsets = v128.load(lines, 112)
  const secondSlopes = v128.load(lines)
  const secondOffsets = v128.load(lines, 64)
  const toNoise = noise ? noise - values : 0
  const end = values + steps * stepBytes
  const lastMemory = memories + stepBytes
  do {
    const previous = values - stepBytes
    let own = links
    let memory = memories
    do {
      const drives = addHeard(v128.load(values), own, (own += linkBytes), previous)
      const on = switchPair(device, memory, drives, toNoise ? values + toNoise : 0)
      const slopes = v128.bitselect(firstSlopes, secondSlopes, on)
      v128.store(values, addProduct(v128.bitselect(firstOffsets, secondOffsets, on), slopes, drives))
      values += 16
    } while ((memory += 16) < lastMemory)
  } while (values < end)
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
  const branches = changetype<Branches>(device)
  if (rule == Rule.Branches && branches.shape == Shape.Lines && left == 0 && !isScaled)
    return advanceCoupledLines(branches, memories, links, linkBytes, stepBytes, values, noise, steps)
  for (let step = 0; step < steps; step++, values += stepBytes) {
    for (let at = values, own = links; at < values + stepBytes; at += 16, own += linkBytes)
      v128.store(at, addHeard(v128.load(at), own, own + linkBytes, values - stepBytes))
    if (left > 0) stepLags(left, felt, values, nodes)
    stepDevices(rule, device, memories, memoryBytes, values, noise ? noise + step * stepBytes : 0, nodes)
    if (isScaled) scaleRows(values, 1, nodes, values, nodes, centre, halfRange)
  }
}
