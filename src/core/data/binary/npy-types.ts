import type { ColumnKind } from '../column-kinds'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { getters } from './number-types'

export interface NpyType {
  bytes: number
  kind: ColumnKind
  read(view: DataView, at: number): number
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
  const getter = getters[letter + size]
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
