// Finds the segment of the drive's axis that holds a drive. `packLookup` in ../../lookup-layout.ts makes the table.
import { rounder } from '../vectors'

/** After these come the segments, four values each, and then for each bucket a segment's number in every list. */
@unmanaged
export class Lookup {
  least: f64
  most: f64
  bucketsPerDrive: f64
  segments: f64
  lists: f64
  padding: f64
}

export function segmentsOf(lookup: Lookup): usize {
  return changetype<usize>(lookup) + offsetof<Lookup>()
}

export function bucketsOf(lookup: Lookup): usize {
  return segmentsOf(lookup) + usize(lookup.segments) * 32
}

/** The buckets of two drives within the table's range, in lanes 0 and 2 of four integers. */
export function findBuckets(drives: v128, least: v128, bucketsPerDrive: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.sub(drives, least), bucketsPerDrive), rounder())
}

/** Few buckets hold the start of a segment, so the search seldom takes a step. */
export function findSegment(segments: usize, bucket: usize, drive: f64): usize {
  let segment = segments + (usize(load<u16>(bucket)) << 5)
  while (drive >= load<f64>(segment, 32)) segment += 32
  return segment
}
