// The two curves of a device with branches. Each function turns up to 64 drives into responses, in place, on the
// branches that `pattern` gives. An odd count is rounded up. Two bits of the pattern select a pair of constants.
import { applyTanh } from '../tanh'
import { addProduct, clamp, firstLanes, secondLanes } from '../vectors'
import { bucketsOf, findBuckets, findSegment, Lookup, segmentsOf } from './lookup'

export enum Shape {
  Lines,
  Polynomials,
  Tanh,
  Tables,
}

const PAIRS_BYTES = 64

function pairOf(pairs: usize, pattern: u64): usize {
  return pairs + ((usize(pattern) & 3) << 4)
}

/** `curves` has the pairs of the slopes, and then of the offsets. */
function respondOnLines(curves: usize, values: usize, end: usize, pattern: u64): void {
  for (; values < end; values += 16, pattern >>= 2) {
    const pair = pairOf(curves, pattern)
    v128.store(values, addProduct(v128.load(pair, PAIRS_BYTES), v128.load(pair), v128.load(values)))
  }
}

/** `curves` has the degree twice, and then the pairs of each coefficient, from the highest power down. */
function respondOnPolynomials(curves: usize, values: usize, end: usize, pattern: u64): void {
  const degreeBytes = usize(load<f64>(curves)) * PAIRS_BYTES
  for (; values < end; values += 16, pattern >>= 2) {
    const drives = v128.load(values)
    let pair = pairOf(curves + 16, pattern)
    let sum = v128.load(pair)
    for (const last = pair + degreeBytes; pair < last; pair += PAIRS_BYTES)
      sum = addProduct(v128.load(pair, PAIRS_BYTES), sum, drives)
    v128.store(values, sum)
  }
}

/** `curves` has the pairs of the shifts, and then the softness. */
function respondOnTanh(curves: usize, values: usize, end: usize, pattern: u64): void {
  const softness = v128.load64_splat(curves, PAIRS_BYTES)
  for (let at = values; at < end; at += 16, pattern >>= 2)
    v128.store(at, f64x2.div(f64x2.add(v128.load(at), v128.load(pairOf(curves, pattern))), softness))
  applyTanh(values, i32(end - values) >> 3)
}

/** The first list of segments is branch 2. A segment is its first drive and response, and the change in each. */
function respondOnTables(lookup: Lookup, values: usize, end: usize, pattern: u64): void {
  const least = f64x2.splat(lookup.least)
  const most = f64x2.splat(lookup.most)
  const bucketsPerDrive = f64x2.splat(lookup.bucketsPerDrive)
  const segments = segmentsOf(lookup)
  const table = bucketsOf(lookup)
  for (; values < end; values += 16, pattern >>= 2) {
    const drives = clamp(v128.load(values), least, most)
    const buckets = findBuckets(drives, least, bucketsPerDrive)
    const firstBucket = table + (i32x4.extract_lane(buckets, 0) << 2) + ((usize(pattern) & 1) << 1)
    const secondBucket = table + (i32x4.extract_lane(buckets, 2) << 2) + (usize(pattern) & 2)
    const a = findSegment(segments, firstBucket, f64x2.extract_lane(drives, 0))
    const b = findSegment(segments, secondBucket, f64x2.extract_lane(drives, 1))
    const startA = v128.load(a)
    const startB = v128.load(b)
    const changeA = v128.load(a, 16)
    const changeB = v128.load(b, 16)
    const share = f64x2.div(f64x2.sub(drives, firstLanes(startA, startB)), firstLanes(changeA, changeB))
    v128.store(values, addProduct(secondLanes(startA, startB), share, secondLanes(changeA, changeB)))
  }
}

export function respondOnCurves(shape: Shape, curves: usize, values: usize, count: i32, pattern: u64): void {
  const end = values + count * 8
  if (shape == Shape.Lines) respondOnLines(curves, values, end, pattern)
  else if (shape == Shape.Polynomials) respondOnPolynomials(curves, values, end, pattern)
  else if (shape == Shape.Tanh) respondOnTanh(curves, values, end, pattern)
  else respondOnTables(changetype<Lookup>(curves), values, end, pattern)
}
