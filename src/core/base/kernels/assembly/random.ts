// SplitMix64 (Steele, Lea and Flood, 2014) read at a counter, so any draw is available without the earlier ones.
import { f64At, i32At } from './vectors'

const GOLDEN: u64 = 0x9e3779b97f4a7c15

function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb
  return z ^ (z >> 31)
}

function keyOf(seed: u32, stream: u32, realisation: u32): u64 {
  return mix(mix((u64(stream) << 32) + u64(seed) + GOLDEN) + u64(realisation) * GOLDEN)
}

/** The generator's state just before the draw at this position of this row. */
function stateAt(key: u64, row: u32, position: u32): u64 {
  return key + ((u64(row) << 32) + position) * GOLDEN
}

/** Uniform on [−1, 1), from the top 53 bits. */
function signed(bits: u64): f64 {
  return f64(i64(bits) >> 11) * F64.EPSILON
}

/** Uniform on (0, 1]. */
function positive(bits: u64): f64 {
  return (1 - signed(bits)) / 2
}

export function fillUniform(
  seed: u32,
  stream: u32,
  realisation: u32,
  row: u32,
  out: usize,
  count: i32,
): void {
  let state = stateAt(keyOf(seed, stream, realisation), row, 0)
  for (let i = 0; i < count; i++) store<f64>(out + i * 8, signed(mix((state += GOLDEN))))
}

// The ziggurat of Marsaglia and Tsang (2000): 256 layers of equal area under exp(−x²/2).
const TAIL = 3.6541528853610088
const LAYER_AREA = 0.00492867323399
const edges = memory.data(257 * 8, 8)
/** The edges, divided by the largest 53-bit draw. */
const edgesPerCount = memory.data(256 * 8, 8)
const heights = memory.data(257 * 8, 8)

function density(x: f64): f64 {
  return Math.exp((-x * x) / 2)
}

function buildLayers(): void {
  store<f64>(edges, LAYER_AREA / density(TAIL))
  let edge = TAIL
  for (let layer = 1; layer <= 256; layer++) {
    store<f64>(edges + layer * 8, edge)
    store<f64>(heights + layer * 8, density(edge))
    edge = layer < 255 ? Math.sqrt(-2 * Math.log(LAYER_AREA / edge + density(edge))) : 0
  }
  for (let layer = 0; layer < 256; layer++)
    store<f64>(edgesPerCount + layer * 8, f64At(edges, layer) * F64.EPSILON)
}
buildLayers()

function normalWithRejection(bits: u64): f64 {
  let state = bits
  while (true) {
    const layer = i32(bits & 255)
    const x = signed(bits) * f64At(edges, layer)
    if (abs(x) < f64At(edges, layer + 1)) return x
    while (layer === 0) {
      const excess = -Math.log(positive(mix((state += GOLDEN)))) / TAIL
      if (-2 * Math.log(positive(mix((state += GOLDEN)))) > excess * excess) return copysign(TAIL + excess, x)
    }
    const floor = f64At(heights, layer)
    if (floor + positive(mix((state += GOLDEN))) * (f64At(heights, layer + 1) - floor) < density(x)) return x
    bits = mix((state += GOLDEN))
  }
}

/** Writes draws `bytes` apart, from `out` up to `end`. */
function drawNormals(state: u64, deviation: f64, out: usize, end: usize, bytes: usize): void {
  while (out < end) {
    // The inner loop makes no call, so that its values stay in registers.
    let bits: u64
    while (true) {
      bits = mix((state += GOLDEN))
      const layer = usize(bits & 255) << 3
      const x = f64(i64(bits) >> 11) * load<f64>(layer, edgesPerCount)
      if (abs(x) >= load<f64>(layer, edges + 8)) break
      store<f64>(out, x * deviation)
      if ((out += bytes) >= end) return
    }
    store<f64>(out, normalWithRejection(bits) * deviation)
    out += bytes
  }
}

export function fillNormal(seed: u32, stream: u32, realisation: u32, row: u32, out: usize, count: i32): void {
  drawNormals(stateAt(keyOf(seed, stream, realisation), row, 0), 1, out, out + count * 8, 8)
}

export function findRowStates(
  seed: u32,
  stream: u32,
  realisation: u32,
  first: u32,
  count: u32,
  position: u32,
  states: usize,
): void {
  const key = keyOf(seed, stream, realisation)
  for (let k: u32 = 0; k < count; k++) store<u64>(states + k * 8, stateAt(key, first + k, position))
}

/** Writes `width` draws from each state, all `spacing` values apart. */
export function fillNormalRows(
  states: usize,
  count: i32,
  width: i32,
  deviation: f64,
  out: usize,
  spacing: i32,
): void {
  const rowBytes = width * spacing * 8
  for (let k = 0; k < count; k++, out += rowBytes)
    drawNormals(load<u64>(states + k * 8), deviation, out, out + rowBytes, spacing * 8)
}

export function zigguratEdges(): usize {
  return edges
}

/** Finishes the draws that the accelerator has listed as rejected, from the bits that it left in their places. */
export function retryNormals(rejected: usize, count: i32, deviation: f64, out: usize): void {
  for (let i = 0; i < count; i++) {
    const draw = out + i32At(rejected, i) * 8
    store<f64>(draw, normalWithRejection(load<u64>(draw)) * deviation)
  }
}
