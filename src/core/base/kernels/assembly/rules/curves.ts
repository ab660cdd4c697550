// The two curves of a device with branches. Each function turns up to CHUNK drives into responses, in place, on the
// branches that the bits at `pattern` give. An odd count is rounded up. Two bits select a pair of constants.
import { applyTanh } from '../tanh'
import { addProduct, firstLanes, interpolate, secondLanes } from '../vectors'
import { findBuckets, findSegment, Lookup, segmentsOf } from './lookup'

export enum Shape {
  Lines,
  Polynomials,
  Tanh,
  Tables,
}

const PAIRS_BYTES = 64
export const CHUNK = 512
const buckets = memory.data(CHUNK * 4, 16)

function pairAt(pairs: usize, pattern: usize, step: i32): usize {
  return pairs + (((usize(load<u8>(pattern + (step >> 3))) >> (step & 7)) & 3) << 4)
}

/** `curves` has the pairs of the slopes, and then of the offsets. */
function respondOnLines(curves: usize, values: usize, count: i32, pattern: usize): void {
  for (let byte = pattern, end = pattern + (count >> 3); byte < end; byte++, values += 64) {
    const bits = usize(load<u8>(byte)) << 4
    respondOnLinePair(curves + (bits & 48), values)
    respondOnLinePair(curves + ((bits >> 2) & 48), values + 16)
    respondOnLinePair(curves + ((bits >> 4) & 48), values + 32)
    respondOnLinePair(curves + ((bits >> 6) & 48), values + 48)
  }
  for (let step = count & ~7; step < count; step += 2, values += 16)
    respondOnLinePair(pairAt(curves, pattern, step), values)
}

function respondOnLinePair(pair: usize, values: usize): void {
  v128.store(values, addProduct(v128.load(pair, PAIRS_BYTES), v128.load(pair), v128.load(values)))
}

/** `curves` has the degree twice, and then the pairs of each coefficient, from the highest power down. */
function respondOnPolynomials(curves: usize, values: usize, count: i32, pattern: usize): void {
  const degreeBytes = usize(load<f64>(curves)) * PAIRS_BYTES
  for (let step = 0; step < count; step += 2, values += 16) {
    const drives = v128.load(values)
    let pair = pairAt(curves + 16, pattern, step)
    let sum = v128.load(pair)
    for (const last = pair + degreeBytes; pair < last; pair += PAIRS_BYTES)
      sum = addProduct(v128.load(pair, PAIRS_BYTES), sum, drives)
    v128.store(values, sum)
  }
}

/** `curves` has the lines that give tanh its argument, and then its table. */
function respondOnTanh(curves: usize, values: usize, count: i32, pattern: usize): void {
  respondOnLines(curves, values, count, pattern)
  applyTanh(curves + 2 * PAIRS_BYTES, values, count)
}

/** A segment is a drive and its change, then a response and its change. */
function respondOnSegments(values: usize, a: usize, b: usize): void {
  const spanA = v128.load(a)
  const spanB = v128.load(b)
  const shares = f64x2.div(f64x2.sub(v128.load(values), firstLanes(spanA, spanB)), secondLanes(spanA, spanB))
  v128.store(values, interpolate(v128.load(a, 16), v128.load(b, 16), shares))
}

/** The lookup's first list is branch 2. */
function respondOnTables(lookup: Lookup, values: usize, count: i32, pattern: usize): void {
  const segments = segmentsOf(lookup)
  findBuckets(lookup, values, count, pattern, buckets)
  const end = values + count * 8
  let at = 0
  while (true) {
    // Searching is left to the outer loop, which keeps the inner one short.
    let first: u32, second: u32
    while (true) {
      first = load<u16>(load<usize>(at, buckets))
      second = load<u16>(load<usize>(at, buckets + 4))
      at += 8
      if ((first | second) & 1) break
      respondOnSegments(values, segments + (first << 4), segments + (second << 4))
      if ((values += 16) >= end) return
    }
    const a = findSegment(segments, first, load<f64>(values))
    respondOnSegments(values, a, findSegment(segments, second, load<f64>(values, 8)))
    if ((values += 16) >= end) return
  }
}

export function respondOnCurves(
  shape: Shape,
  curves: usize,
  values: usize,
  count: i32,
  pattern: usize,
): void {
  if (shape == Shape.Lines) respondOnLines(curves, values, count, pattern)
  else if (shape == Shape.Polynomials) respondOnPolynomials(curves, values, count, pattern)
  else if (shape == Shape.Tanh) respondOnTanh(curves, values, count, pattern)
  else respondOnTables(changetype<Lookup>(curves), values, count, pattern)
}
