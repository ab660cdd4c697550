// From decimal digits to the nearest float.

/** The powers of ten that a float holds exactly. */
const EXACT = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
])
const LAST_EXACT = 22
/** Far above the error of the arithmetic below, and far below a float's last digit. */
const DOUBT = 1e-27

function powerOfTen(power: i32): f64 {
  return load<f64>(EXACT + (power << 3))
}

/** What rounding takes from a × b (Dekker, 1971). */
function productError(a: f64, b: f64): f64 {
  const splitA = 134217729.0 * a
  const splitB = 134217729.0 * b
  const highA = splitA - (splitA - a)
  const highB = splitB - (splitB - b)
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB)
}

/**
 * The float nearest to whole × 10^power, or NaN if that cannot be told here. Long numbers are worked out in pairs of
 * floats, which have twice the digits, and given up if they lie too near the middle between two floats.
 */
export function toFloat(whole: u64, power: i32): f64 {
  // One operation on two exact numbers is rounded correctly (Clinger, 1990).
  if (whole >> 53 == 0 && abs(power) <= LAST_EXACT)
    return power < 0 ? f64(i64(whole)) / powerOfTen(-power) : f64(i64(whole)) * powerOfTen(power)
  if (abs(power) > 5 * LAST_EXACT) return NaN
  let high = f64(whole)
  let low = f64(i64(whole - u64(high)))
  for (let left = abs(power); left > 0; left -= LAST_EXACT) {
    const factor = powerOfTen(min(left, LAST_EXACT))
    const next = power < 0 ? high / factor : high * factor
    low =
      power < 0
        ? (high - next * factor - productError(next, factor) + low) / factor
        : productError(high, factor) + low * factor
    high = next
  }
  const value = high + (low + DOUBT * high)
  return value == high + (low - DOUBT * high) ? value : NaN
}
