// Numbers that take only some bits of their bytes, as a 12-bit converter's do, and floats of any layout.

/** Bits count from the least significant. For a float, `first` and `count` are those of its mantissa. */
export interface BitLayout {
  first: number
  count: number
  isSigned: boolean
  float?: { signAt: number; exponentAt: number; exponentBits: number; bias: number; hasHiddenBit: boolean }
}

/** The integer in `count` bits of the little-endian value that begins at the byte `at`. */
export function bitsAt(
  bytes: Uint8Array,
  at: number,
  first: number,
  count: number,
  isSigned = false,
): number {
  let value = 0
  for (let end = first + count; end > first;) {
    const start = Math.max(first, (end - 1) & ~7)
    const taken = end - start
    const bits = (bytes[at + (start >> 3)] >> (start & 7)) & ((1 << taken) - 1)
    const isNegative = isSigned && end === first + count && bits >> (taken - 1) === 1
    value = value * (1 << taken) + (isNegative ? bits - (1 << taken) : bits)
    end = start
  }
  return value
}

export function numberAt(
  bytes: Uint8Array,
  at: number,
  { first, count, isSigned, float }: BitLayout,
): number {
  const whole = bitsAt(bytes, at, first, count, isSigned)
  if (!float) return whole
  const exponent = bitsAt(bytes, at, float.exponentAt, float.exponentBits)
  // An infinity is a gap, like NaN.
  if (exponent === 2 ** float.exponentBits - 1) return NaN
  const mantissa = float.hasHiddenBit ? whole / 2 ** count + Math.sign(exponent) : whole / 2 ** (count - 1)
  return (
    (bitsAt(bytes, at, float.signAt, 1) ? -mantissa : mantissa) * 2 ** (Math.max(1, exponent) - float.bias)
  )
}
