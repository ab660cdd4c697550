// The metadata of a TDMS segment, as National Instruments' "TDMS File Format Internal Structure" describes it.
import { ByteReader } from '../binary/byte-reader'
import { getters, sizeOfType, viewOf } from '../binary/number-types'
import { decodeText } from '../text'
import { damaged, Unreadable } from '../unreadable'
import type { Moment } from './waveforms'

export type Property = string | number | Moment | undefined

/** How a channel's values lie in a segment. */
export interface RawIndex {
  type: number
  /** Values in each chunk of a segment. */
  count: number
  /** The bytes that they take in all, for texts, which differ in length. */
  textBytes?: number
  /** DAQmx writes each card's buffer as it came: rows of `widths[buffer]` bytes, with this channel at `offset` in each. */
  daqmx?: { widths: number[]; buffer: number; offset: number; bit?: number }
}

export interface ObjectMetadata {
  path: string
  hasValues: boolean
  /** Absent if it is as before. */
  index?: RawIndex
  properties: [string, Property][]
}

const Index = { same: 0, none: 0xffffffff, daqmx: 0x1269, digital: [0x126a, 0x1369] }
export const TEXT = 0x20
export const TIMESTAMP = 0x44
const FIXED_POINT = 0x4f
/** Also stands for DAQmx data that is not one number for each sample. */
const VOID = 0
export const NUMBER_TYPES: Record<number, string | undefined> = {
  1: 'i1',
  2: 'i2',
  3: 'i4',
  4: 'i8',
  5: 'u1',
  6: 'u2',
  7: 'u4',
  8: 'u8',
  9: 'f4',
  10: 'f8',
  0x19: 'f4',
  0x1a: 'f8',
  0x21: 'b1',
}
/** The last two are complex numbers. */
const OTHER_SIZES: Record<number, number | undefined> = {
  [VOID]: 0,
  [TIMESTAMP]: 16,
  0x08000c: 8,
  0x10000d: 16,
}
export const isExtended = (type: number) => type === 11 || type === 0x1b
/** The description does not say how long an extended float is, and programs differ. */
export const EXTENDED_SIZES = [16, 10]
/** DAQmx numbers the same types in another order. */
const DAQMX_TYPES = [5, 1, 6, 2, 7, 3, 8, 4, 9, 10]

/** NaN where it is not known. */
export function sizeOf(type: number, extendedSize = NaN): number {
  if (isExtended(type)) return extendedSize
  if (type === FIXED_POINT || type === TEXT) return NaN
  const size = NUMBER_TYPES[type] ? sizeOfType(NUMBER_TYPES[type]) : OTHER_SIZES[type]
  if (size === undefined) throw damaged('TDMS')
  return size
}

/** Seconds since 1904. */
export const readTimestamp = (view: DataView, at: number, little: boolean): Moment => [
  getters.i8!(view, at + (little ? 8 : 0), little),
  getters.u8!(view, at + (little ? 0 : 8), little) / 2 ** 64,
]

const readText = (reader: ByteReader) => decodeText(reader.take(reader.number('u4')))

function readProperty(reader: ByteReader, extendedSize: number): [string, Property] {
  const [name, type] = [readText(reader), reader.number('u4')]
  if (type === TEXT) return [name, readText(reader)]
  if (NUMBER_TYPES[type]) return [name, reader.number(NUMBER_TYPES[type])]
  if (type === FIXED_POINT)
    throw new Unreadable(
      'has a fixed-point property, which cannot be read here. In LabVIEW, write it as a double.',
    )
  const bytes = reader.take(sizeOf(type, extendedSize))
  return [name, type === TIMESTAMP ? readTimestamp(viewOf(bytes), 0, reader.isLittleEndian) : undefined]
}

function readIndex(reader: ByteReader, form: number): RawIndex {
  const [type, dimension, count] = ['u4', 'u4', 'u8'].map((field) => reader.number(field))
  if (dimension !== 1) throw damaged('TDMS')
  const isDigital = Index.digital.includes(form)
  if (form !== Index.daqmx && !isDigital)
    return { type, count, textBytes: type === TEXT ? reader.number('u8') : undefined }
  const scalers = reader.list(() =>
    ['u4', 'u4', 'u4', isDigital ? 'u1' : 'u4', 'u4'].map((field) => reader.number(field)),
  )
  const widths = reader.list(() => reader.number('u4'))
  const [code, buffer, place] = scalers.at(0) ?? []
  const daqmx = {
    widths,
    buffer,
    offset: isDigital ? place >>> 3 : place,
    bit: isDigital ? place & 7 : undefined,
  }
  const stored = (scalers.length === 1 && DAQMX_TYPES[code]) || VOID
  if (!(daqmx.offset + sizeOf(stored) <= widths[buffer])) throw damaged('TDMS')
  return { type: stored, count, daqmx }
}

export function readMetadata(bytes: Uint8Array, isLittleEndian: boolean): ObjectMetadata[] {
  function readWith(extendedSize: number): ObjectMetadata[] {
    const reader = new ByteReader(bytes, 'TDMS', isLittleEndian)
    return reader.list(() => {
      const [path, form] = [readText(reader), reader.number('u4')]
      const index = form === Index.none || form === Index.same ? undefined : readIndex(reader, form)
      const properties = reader.list(() => readProperty(reader, extendedSize))
      return { path, hasValues: form !== Index.none, index, properties }
    })
  }
  // After a property of the wrong length, the next field is a length that reaches past the end.
  try {
    return readWith(EXTENDED_SIZES[0])
  } catch {
    return readWith(EXTENDED_SIZES[1])
  }
}
