// Finds the segment of the drive's axis that holds a drive. `packLookup` in ../../lookup-layout.ts makes the table.
import { addProduct, clamp, rounder } from '../vectors'

/** After these come the segments, four values each, and then list after list of buckets, 16 bits each. */
@unmanaged
export class Lookup {
  least: v128
  most: v128
  bucketsPerDrive: v128
  segments: i32
  lists: i32
  bucketsPerList: i32
}

/** For each four bits of a pattern, the four offsets from the first list to the one that they choose. */
const TO_LISTS = 64
const HEADER_BYTES = TO_LISTS + 16 * 16

export function segmentsOf(lookup: Lookup): usize {
  return changetype<usize>(lookup) + HEADER_BYTES
}

/**
 * Writes the address of each drive's bucket, as 32 bits: in the second list if its bit at `pattern` is set.
 * The count is rounded up to eight.
 */
export function findBuckets(lookup: Lookup, drives: usize, count: i32, pattern: usize, out: usize): void {
  const least = lookup.least
  const most = lookup.most
  const bucketsPerDrive = lookup.bucketsPerDrive
  // With the table's own place added, a bucket comes out as half its address.
  const origin = i64x2.add(rounder(), i64x2.splat((segmentsOf(lookup) + lookup.segments * 32) >> 1))
  const toLists = changetype<usize>(lookup) + TO_LISTS
  const end = out + count * 4
  do {
    const a = bucketsOf(v128.load(drives), least, most, bucketsPerDrive, origin)
    const b = bucketsOf(v128.load(drives, 16), least, most, bucketsPerDrive, origin)
    const c = bucketsOf(v128.load(drives, 32), least, most, bucketsPerDrive, origin)
    const d = bucketsOf(v128.load(drives, 48), least, most, bucketsPerDrive, origin)
    const bits = usize(load<u8>(pattern++))
    v128.store(out, addressesOf(a, b, toLists + ((bits & 15) << 4)))
    v128.store(out, addressesOf(c, d, toLists + (bits & 240)), 16)
    drives += 64
  } while ((out += 32) < end)
}

function bucketsOf(drives: v128, least: v128, most: v128, bucketsPerDrive: v128, origin: v128): v128 {
  return addProduct(origin, f64x2.sub(clamp(drives, least, most), least), bucketsPerDrive)
}

function addressesOf(a: v128, b: v128, toLists: usize): v128 {
  return i32x4.add(i32x4.shl(v128.shuffle<i32>(a, b, 0, 2, 4, 6), 1), v128.load(toLists))
}

/** A bucket holds twice the number of the segment in which it begins, plus 1 if another segment starts within it. */
export function findSegment(segments: usize, bucket: u32, drive: f64): usize {
  let segment = segments + ((bucket & ~1) << 4)
  while (drive >= load<f64>(segment, 32)) segment += 32
  return segment
}
