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

/** Writes the address of each drive's bucket: in the second list if its bit of `pattern` is set. Works in fours. */
export function findBuckets(lookup: Lookup, drives: usize, count: i32, pattern: u64, out: usize): void {
  const least = lookup.least
  const most = lookup.most
  const bucketsPerDrive = lookup.bucketsPerDrive
  // With the table's own place added, a bucket comes out as half its address.
  const origin = i64x2.add(rounder(), i64x2.splat((segmentsOf(lookup) + lookup.segments * 32) >> 1))
  const end = out + count * 4
  do {
    const a = addProduct(origin, f64x2.sub(clamp(v128.load(drives), least, most), least), bucketsPerDrive)
    const b = addProduct(origin, f64x2.sub(clamp(v128.load(drives, 16), least, most), least), bucketsPerDrive)
    const toLists = v128.load(changetype<usize>(lookup) + ((usize(pattern) & 15) << 4), TO_LISTS)
    const halves = v128.shuffle<i32>(a, b, 0, 2, 4, 6)
    v128.store(out, i32x4.add(i32x4.add(halves, halves), toLists))
    pattern >>= 4
    drives += 32
  } while ((out += 16) < end)
}

/** A bucket holds twice the number of the segment in which it begins, plus 1 if another segment starts within it. */
export function findSegment(segments: usize, bucket: u32, drive: f64): usize {
  let segment = segments + ((bucket & ~1) << 4)
  while (drive >= load<f64>(segment, 32)) segment += 32
  return segment
}
