// The `tanh` of base/elementary.ts, two values at a time.
import { addProduct, clamp, gather, rounder } from './vectors'

const DENSITY = 128.0
const REACH = 2560.0
// The rest stays in units of the table. Those are a power of two, so the bits are the same.
const CONSTANTS = memory.data<f64>([
  DENSITY,
  -REACH,
  REACH,
  1 / DENSITY,
  -1.0 / 3 / (DENSITY * DENSITY * DENSITY),
  2.0 / 15 / (DENSITY * DENSITY * DENSITY * DENSITY * DENSITY),
])

const CHUNK = 256
const entries = memory.data(CHUNK * 8, 16)

function constant(index: i32): v128 {
  return v128.load64_splat(CONSTANTS + index * 8)
}

/** Notes the address of each value's nearest entry, and leaves the rest in its place. */
function split(table: usize, values: usize, bytes: i32): void {
  const density = constant(0)
  const least = constant(1)
  const most = constant(2)
  const whole = rounder()
  const middle = i64x2.splat(table + i32(REACH) * 8)
  let at = 0
  do {
    const scaled = f64x2.mul(v128.load(values + at), density)
    const nearest = f64x2.add(clamp(scaled, least, most), whole)
    // In this order NaN stays NaN.
    const places = f64x2.pmin(f64x2.pmax(scaled, least), most)
    v128.store(at, i32x4.add(middle, i32x4.shl(nearest, 3)), entries)
    v128.store(values + at, f64x2.sub(places, f64x2.sub(nearest, whole)))
  } while ((at += 16) < bytes)
}

function combine(values: usize, bytes: i32): void {
  const first = constant(3)
  const third = constant(4)
  const fifth = constant(5)
  const one = f64x2.mul(first, constant(0))
  let at = 0
  do {
    const rest = v128.load(values + at)
    const square = f64x2.mul(rest, rest)
    const ofRest = f64x2.mul(rest, addProduct(first, square, addProduct(third, square, fifth)))
    const ofNearest = gather(load<usize>(at, entries), load<usize>(at, entries + 8))
    v128.store(values + at, f64x2.div(f64x2.add(ofNearest, ofRest), addProduct(one, ofNearest, ofRest)))
  } while ((at += 16) < bytes)
}

/** In place. An odd count is rounded up. Two short loops overlap their turns better than one long one. */
export function applyTanh(table: usize, values: usize, count: i32): void {
  for (; count > 0; count -= CHUNK, values += CHUNK * 8) {
    split(table, values, min(CHUNK, count) * 8)
    combine(values, min(CHUNK, count) * 8)
  }
}
