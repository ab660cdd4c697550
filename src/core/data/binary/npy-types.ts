import type { ColumnKind } from '../column-kinds'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number

export interface NpyType {
  bytes: number
  kind: ColumnKind
  read(view: DataView, at: number): number
}

function halfFloat(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1
  const exponent = (bits >> 10) & 0x1f
  const fraction = (bits & 0x3ff) / 1024
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15))
}

const GETTERS: Record<string, Getter | undefined> = {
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

const NOT_NUMBERS: Record<string, ColumnKind | undefined> = {
  S: 'text',
  U: 'text',
  V: 'empty',
  M: 'date',
  m: 'date',
}

/** Reads a type string such as "<f8". */
export function npyType(code: string): NpyType {
  const [, order, letter = '', size] = /^([<>|=]?)([a-zA-Z])(\d*)(\[\w+\])?$/.exec(code) ?? []
  const getter = GETTERS[letter + size]
  if (getter)
    return { bytes: Number(size), kind: 'number', read: (view, at) => getter(view, at, order !== '>') }
  const kind = NOT_NUMBERS[letter]
  if (kind) return { bytes: Number(size) * (letter === 'U' ? 4 : 1), kind, read: () => NaN }
  if (letter === 'c')
    throw new Unreadable('holds complex numbers. Save their real and imaginary parts as separate columns.')
  // The layout of a long double depends on the machine that wrote it, and the file does not say which.
  const contents = letter === 'O' ? 'Python objects' : `values of type ${quoted(code)}`
  throw new Unreadable(`holds ${contents}. Convert the array with astype(float), and save it again.`)
}
