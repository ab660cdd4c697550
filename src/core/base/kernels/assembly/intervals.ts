import { accumulateRows, i32At } from './vectors'

/** `order` lists the samples by rising input, and interval i runs from position cuts[i] up to cuts[i + 1]. */
export function labelIntervals(order: usize, cuts: usize, intervals: i32, labels: usize): void {
  for (let interval = 0; interval < intervals; interval++)
    for (let at = i32At(cuts, interval), end = i32At(cuts, interval + 1); at < end; at++)
      store<i32>(labels + i32At(order, at) * 4, interval)
}

/**
 * Turns running sums by sample into running sums by class. A sample's class is its interval, plus `intervals`
 * if it starts on branch 1. `endsOn` gives the bit on which each class ends.
 */
export function sumByClass(
  labels: usize,
  count: i32,
  intervals: i32,
  endsOn: usize,
  on: i32,
  prefix: usize,
  width: i32,
  out: usize,
): void {
  const bytes = usize(width * 8)
  for (let k = 0; k < count; k++, prefix += bytes) {
    const sampleClass = i32At(labels, k) + on * intervals
    const sums = out + (sampleClass + 1) * bytes
    on = i32At(endsOn, sampleClass)
    let at: usize = 0
    do {
      const term = i64x2.sub(v128.load(prefix + bytes + at), v128.load(prefix + at))
      v128.store(sums + at, i64x2.add(v128.load(sums + at), term))
    } while ((at += 16) < bytes)
  }
  accumulateRows(out, 2 * intervals, width * 8)
}
