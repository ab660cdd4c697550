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

/** In place. An odd count is rounded up. */
export function applyTanh(values: usize, count: i32): void {
  const one = constant(4)
  for (const end = values + count * 8; values < end; values += 16) {
    const x = f64x2.pmin(f64x2.pmax(v128.load(values), constant(0)), constant(1))
    const doublings = f64x2.mul(x, constant(2))
    const k = f64x2.add(doublings, rounder())
    const r = f64x2.mul(f64x2.sub(doublings, f64x2.sub(k, rounder())), constant(3))
    const square = f64x2.mul(r, r)
    const even = addProduct(
      one,
      square,
      addProduct(constant(5), square, addProduct(constant(6), square, constant(7))),
    )
    const odd = f64x2.mul(r, addProduct(constant(8), square, addProduct(constant(9), square, constant(10))))
    const powerOfTwo = i64x2.add(one, i64x2.shl(k, 52))
    const less = f64x2.sub(powerOfTwo, one)
    const more = f64x2.add(powerOfTwo, one)
    v128.store(
      values,
      f64x2.div(addProduct(f64x2.mul(less, even), more, odd), addProduct(f64x2.mul(more, even), less, odd)),
    )
  }
}
