// How numbers lie in bytes. Types go by NumPy's codes: a letter for the kind, and the size in bytes.
type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number

function halfFloat(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1
  const exponent = (bits >> 10) & 0x1f
  const fraction = (bits & 0x3ff) / 1024
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15))
}

export const getters: Record<string, Getter | undefined> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
}

export const sizeOfType = (type: string) => Number(type.slice(1))

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

/** `stride` is the distance in bytes from one number to the next. */
export function readNumbers(
  bytes: Uint8Array,
  type: string,
  count: number,
  isLittleEndian: boolean,
  stride = sizeOfType(type),
): Float64Array {
  const [view, get] = [viewOf(bytes), getters[type]!]
  const values = new Float64Array(count)
  for (let i = 0; i < count; i++) values[i] = get(view, i * stride, isLittleEndian)
  return values
}
