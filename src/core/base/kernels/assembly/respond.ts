import { addProduct, f64At } from './vectors'

// The four ways in which two neighbouring steps can lie on the branches, as two slopes and two offsets.
const lines = memory.data(4 * 32, 16)

/** I = a·V + b for `count` samples, on the branches that `patterns` gives. Rows are `stride` values apart. */
export function respond(
  inputs: usize,
  inputCount: i32,
  weights: usize,
  maskLength: i32,
  patterns: usize,
  count: i32,
  a1: f64,
  b1: f64,
  a2: f64,
  b2: f64,
  out: usize,
  stride: i32,
): void {
  for (let bits = 0; bits < 4; bits++) {
    v128.store(lines + bits * 32, f64x2(bits & 1 ? a1 : a2, bits & 2 ? a1 : a2))
    v128.store(lines + bits * 32, f64x2(bits & 1 ? b1 : b2, bits & 2 ? b1 : b2), 16)
  }
  const words = (maskLength + 63) >> 6
  for (let k = 0; k < count; k++, inputs += inputCount * 8, patterns += words * 8, out += stride * 8)
    for (let m = 0; m < maskLength; m += 2) {
      let v = f64x2.mul(f64x2.splat(load<f64>(inputs)), v128.load(weights + m * 8))
      for (let i = 1; i < inputCount; i++)
        v = addProduct(v, f64x2.splat(f64At(inputs, i)), v128.load(weights + (i * words * 64 + m) * 8))
      const line = lines + ((i32(load<u8>(patterns + (m >> 3))) >> (m & 7)) & 3) * 32
      const response = addProduct(v128.load(line, 16), v128.load(line), v)
      if (m + 1 < maskLength) v128.store(out + m * 8, response)
      else store<f64>(out + m * 8, f64x2.extract_lane(response, 0))
    }
}
