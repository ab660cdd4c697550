// The `tanh` of base/elementary.ts, two values at a time.
import { addProduct, rounder } from './vectors'

// prettier-ignore
const CONSTANTS = memory.data<f64>([
  -20, 20, 2 * Math.LOG2E, Math.LN2,
  1, 5.0 / 44, 1.0 / 792, 1.0 / 665280,
  1.0 / 2, 1.0 / 66, 1.0 / 15840,
])

function constant(index: i32): v128 {
  return v128.load64_splat(CONSTANTS + index * 8)
}

const CHUNK = 64
const powersOfTwo = memory.data(CHUNK * 8, 16)

/** Splits e²ˣ into 2ᵏ·eʳ, and leaves r in place of x. */
function reduce(values: usize, bytes: i32): void {
  const least = constant(0)
  const most = constant(1)
  const perDoubling = constant(2)
  const ln2 = constant(3)
  const one = constant(4)
  const whole = rounder()
  for (let at = 0; at < bytes; at += 16) {
    const doublings = f64x2.mul(f64x2.pmin(f64x2.pmax(v128.load(values + at), least), most), perDoubling)
    const k = f64x2.add(doublings, whole)
    v128.store(at, i64x2.add(one, i64x2.shl(k, 52)), powersOfTwo)
    v128.store(values + at, f64x2.mul(f64x2.sub(doublings, f64x2.sub(k, whole)), ln2))
  }
}

function finish(values: usize, bytes: i32): void {
  const one = constant(4)
  const even1 = constant(5)
  const even2 = constant(6)
  const even3 = constant(7)
  const odd0 = constant(8)
  const odd1 = constant(9)
  const odd2 = constant(10)
  for (let at = 0; at < bytes; at += 16) {
    const r = v128.load(values + at)
    const square = f64x2.mul(r, r)
    const even = addProduct(one, square, addProduct(even1, square, addProduct(even2, square, even3)))
    const odd = f64x2.mul(r, addProduct(odd0, square, addProduct(odd1, square, odd2)))
    const less = f64x2.sub(v128.load(at, powersOfTwo), one)
    const more = f64x2.add(v128.load(at, powersOfTwo), one)
    const above = addProduct(f64x2.mul(less, even), more, odd)
    v128.store(values + at, f64x2.div(above, addProduct(f64x2.mul(more, even), less, odd)))
  }
}

/** In place. An odd count is rounded up. Two short loops overlap their turns better than one long one. */
export function applyTanh(values: usize, count: i32): void {
  for (; count > 0; count -= CHUNK, values += CHUNK * 8) {
    reduce(values, min(CHUNK, count) * 8)
    finish(values, min(CHUNK, count) * 8)
  }
}
