import { i32At } from './vectors'

/** Sets a bit in `changes` for each mask step that is ever on another branch than the step before it. */
export function markChanges(patterns: usize, words: i32, count: i32, changes: usize): void {
  for (let word = 0; word < words; word++) {
    let changed = load<u64>(changes + word * 8)
    for (let k = 0, at = patterns + word * 8; k < count; k++, at += words * 8) {
      const pattern = load<u64>(at)
      const carried = word > 0 ? load<u64>(at - 8) >> 63 : ~pattern & 1
      changed |= pattern ^ ((pattern << 1) | carried)
    }
    store<u64>(changes + word * 8, changed)
  }
}

/** Copies the bits that `keep` marks, in the given order of patterns, into rows that are `stride` words apart. */
export function packChannels(
  patterns: usize,
  order: usize,
  words: i32,
  count: i32,
  keep: usize,
  out: usize,
  stride: i32,
): void {
  for (let k = 0; k < count; k++, out += stride * 8) {
    const pattern = patterns + i32At(order, k) * words * 8
    for (let at = 0; at < words * 8; at += 8)
      store<u64>(out + at, load<u64>(pattern + at) & load<u64>(keep + at))
  }
}

const KEY_DELAYS = 3

/** The first step's bit at each of the first delays, which is mostly the branch that the sample started on. */
function keyOf(row: usize, words: i32, delays: i32): i32 {
  let key = 0
  for (let delay = 0; delay < min(delays, KEY_DELAYS); delay++)
    key |= (load<u8>(row + delay * words * 8) & 1) << delay
  return key
}

/**
 * Lists the rows so that those with the same starting branches stay together, in their order, and then `count` itself.
 * A sample that forces no branch inherits its whole pattern, and would otherwise flip every bit.
 */
export function groupByStart(rows: usize, words: i32, delays: i32, count: i32, order: usize): void {
  for (let key = 0; key < 1 << min(delays, KEY_DELAYS); key++)
    for (let k = 0, row = rows; k < count; k++, row += words * delays * 8) {
      store<i32>(order, k)
      order += i32(keyOf(row, words, delays) == key) << 2
    }
  store<i32>(order, count)
}
