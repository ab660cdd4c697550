// The table that assembly/rules/lookup.ts reads.
import { nearestWhole } from '../elementary'
import { extentOf } from '../ranges'

/** A stretch of the drive's axis, up to where the next one starts. Big integers are stored as 64-bit words. */
export interface Segment {
  start: number
  values: (number | bigint)[]
}

// In 64-bit values, as `Lookup` has them.
const TO_LISTS = 8
const HEADER = TO_LISTS + 32
const SEGMENT_VALUES = 4
/** So many that about one drive in a hundred needs a search. */
const BUCKETS_PER_SEGMENT = 96
const MOST_BUCKETS = 2 ** 15

/**
 * Lays out lists of rising segments. A list's first segment also holds every drive below it. The range of the starts
 * is cut into equal buckets, each of which names the segment at which a search begins. `evenKnots` is for the
 * accelerator, which needs no buckets for curves with so many evenly spaced knots.
 */
export function packLookup(lists: Segment[][], evenKnots = 0): Float64Array {
  const [least, most] = extentOf(lists.flat().map(({ start }) => start))
  const lastBucket = Math.min(
    MOST_BUCKETS,
    BUCKETS_PER_SEGMENT * Math.max(...lists.map(({ length }) => length)),
  )
  const perDrive = lastBucket / (most - least)
  const bucketsPerDrive = Number.isFinite(perDrive) ? perDrive : 0
  const bucketOf = (drive: number) => nearestWhole((drive - least) * bucketsPerDrive)
  // No drive is at or above NaN, so this ends every search.
  const segments = lists.flatMap((list) => [...list, { start: NaN, values: [] }])
  const tableStart = HEADER + SEGMENT_VALUES * segments.length
  const packed = new Float64Array(tableStart + Math.ceil(((lastBucket + 1) * lists.length) / 4))
  packed.set([least, least, most, most, bucketsPerDrive, bucketsPerDrive])
  new Int32Array(packed.buffer, 6 * 8).set([segments.length, lists.length, lastBucket + 1, evenKnots])

  const toLists = new Int32Array(packed.buffer, TO_LISTS * 8)
  for (let bits = 0; bits < 16; bits++)
    for (let lane = 0; lane < 4; lane++)
      toLists[4 * bits + lane] = ((bits >> lane) & 1) * 2 * (lastBucket + 1)

  const words = new BigUint64Array(packed.buffer)
  segments.forEach(({ start, values }, s) =>
    [start, ...values].forEach((value, i) => {
      if (typeof value === 'bigint') words[HEADER + SEGMENT_VALUES * s + i] = value
      else packed[HEADER + SEGMENT_VALUES * s + i] = value
    }),
  )
  const table = new Uint16Array(packed.buffer, tableStart * 8)
  let first = 0
  lists.forEach((list, l) => {
    for (let bucket = 0, s = 0; bucket <= lastBucket; bucket++) {
      while (s + 1 < list.length && bucketOf(list[s + 1].start) < bucket) s++
      const isShared = s + 1 < list.length && bucketOf(list[s + 1].start) === bucket
      table[l * (lastBucket + 1) + bucket] = 2 * (first + s) + (isShared ? 1 : 0)
    }
    first += list.length + 1
  })
  return packed
}
