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

/** Copies the bits that `keep` marks into rows that are `stride` words apart. */
export function packChannels(
  patterns: usize,
  words: i32,
  count: i32,
  keep: usize,
  out: usize,
  stride: i32,
): void {
  for (let k = 0; k < count; k++, patterns += words * 8, out += stride * 8)
    for (let at = 0; at < words * 8; at += 8)
      store<u64>(out + at, load<u64>(patterns + at) & load<u64>(keep + at))
}
