/** The array itself, or a larger copy if it is shorter than `length`. */
export function withRoom<A extends Float64Array | Uint32Array | Uint8Array>(array: A, length: number): A {
  if (length <= array.length) return array
  const larger = new (array.constructor as new (length: number) => A)(Math.ceil(length * 1.5))
  larger.set(array)
  return larger
}
