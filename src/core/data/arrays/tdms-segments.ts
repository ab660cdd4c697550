// The segments of a TDMS file, as National Instruments' "TDMS File Format Internal Structure" describes them.
import { sum } from '../../base'
import { checkCells, checkSize } from '../assemble'
import { ByteReader } from '../binary/byte-reader'
import { getters, sizeOfType, viewOf } from '../binary/number-types'
import { openingOf } from '../signatures'
import { decodeText } from '../text'
import { damaged, Unreadable } from '../unreadable'
import { withRoom } from '../with-room'

/** The file, a group or a channel. */
export interface TdmsObject {
  properties: Map<string, string | number | undefined>
  values: Float64Array
  count: number
  /** How its values lay in the latest segment that had any. */
  index?: RawIndex
}

interface RawIndex {
  type: number
  /** Values in each chunk of a segment, and the bytes that they take. */
  count: number
  bytes: number
  /** DAQmx writes each card's buffer as it came: rows of `widths[buffer]` bytes, with this channel at `offset` in each. */
  daqmx?: { widths: number[]; buffer: number; offset: number; bit?: number }
}

const Has = { metadata: 1 << 1, newList: 1 << 2, rawData: 1 << 3, interleaving: 1 << 5, bigEndian: 1 << 6 }
const Index = { same: 0, none: 0xffffffff, daqmx: 0x1269, digital: [0x126a, 0x1369] }
const LEAD_IN_BYTES = 28
export const TEXT = 0x20
export const TIMESTAMP = 0x44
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
/** Extended floats, timestamps and complex numbers. */
const OTHER_SIZES: Record<number, number | undefined> = {
  0: 0,
  11: 16,
  0x1b: 16,
  [TIMESTAMP]: 16,
  0x08000c: 8,
  0x10000d: 16,
}
/** DAQmx numbers the same types in another order. */
const DAQMX_TYPES = [5, 1, 6, 2, 7, 3, 8, 4, 9, 10]

function sizeOf(type: number): number {
  const size = NUMBER_TYPES[type] ? sizeOfType(NUMBER_TYPES[type]) : OTHER_SIZES[type]
  if (size === undefined) throw damaged('TDMS')
  return size
}

const readText = (reader: ByteReader) => decodeText(reader.take(reader.number('u4')))

function readProperty(reader: ByteReader): [string, string | number | undefined] {
  const [name, type] = [readText(reader), reader.number('u4')]
  if (type === TEXT) return [name, readText(reader)]
  return [name, NUMBER_TYPES[type] ? reader.number(NUMBER_TYPES[type]) : void reader.take(sizeOf(type))]
}

function readIndex(reader: ByteReader, form: number): RawIndex {
  const [type, dimension, count] = ['u4', 'u4', 'u8'].map((field) => reader.number(field))
  if (dimension !== 1) throw damaged('TDMS')
  const isDigital = Index.digital.includes(form)
  if (form !== Index.daqmx && !isDigital)
    return { type, count, bytes: type === TEXT ? reader.number('u8') : count * sizeOf(type) }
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
  if (scalers.length !== 1 || !(code in DAQMX_TYPES))
    throw new Unreadable(
      'holds DAQmx raw data of a kind that cannot be read here. In LabVIEW, read it with TDMS Read, and write the scaled values to a new file.',
    )
  if (!(daqmx.offset + sizeOf(DAQMX_TYPES[code]) <= widths[buffer])) throw damaged('TDMS')
  return { type: DAQMX_TYPES[code], count, bytes: count * widths[buffer], daqmx }
}

/** Where in a chunk each channel's first value lies, and how far apart its values are. */
function layOutChunk(
  indices: RawIndex[],
  isInterleaved: boolean,
): { bytes: number; places: { at: number; stride: number }[] } {
  const startsOf = (sizes: number[]) => {
    let total = 0
    return sizes.map((size) => (total += size) - size)
  }
  const widths = indices[0].daqmx?.widths
  if (indices.some(({ daqmx }) => daqmx?.widths.length !== widths?.length)) throw damaged('TDMS')
  if (widths) {
    const buffers = widths.map(() => 0)
    for (const { daqmx, bytes } of indices) buffers[daqmx!.buffer] = Math.max(buffers[daqmx!.buffer], bytes)
    const starts = startsOf(buffers)
    return {
      bytes: sum(buffers),
      places: indices.map(({ daqmx }) => ({
        at: starts[daqmx!.buffer] + daqmx!.offset,
        stride: daqmx!.widths[daqmx!.buffer],
      })),
    }
  }
  const bytes = sum(indices.map((index) => index.bytes))
  const sizes = indices.map((index) => index.bytes / index.count)
  const starts = startsOf(isInterleaved ? sizes : indices.map((index) => index.bytes))
  if (isInterleaved && indices.some(({ count }) => count !== indices[0].count)) throw damaged('TDMS')
  return {
    bytes,
    places: starts.map((at, i) => ({ at, stride: isInterleaved ? bytes / indices[0].count : sizes[i] })),
  }
}

/** Seconds since 1904, as whole seconds and a 64-bit fraction. */
const readTimestamp = (view: DataView, at: number, little: boolean) =>
  getters.i8!(view, at + (little ? 8 : 0), little) +
  getters.u8!(view, at + (little ? 0 : 8), little) / 2 ** 64

/** Adds a segment's values to its channels, as far as the bytes reach. Gives how many there were. */
function readRawData(raw: Uint8Array, channels: TdmsObject[], contents: number, before: number): number {
  const { bytes, places } = layOutChunk(
    channels.map(({ index }) => index!),
    (contents & Has.interleaving) !== 0,
  )
  const [view, isLittleEndian] = [viewOf(raw), !(contents & Has.bigEndian)]
  let total = before
  channels.forEach((channel, c) => {
    const [{ type, count, daqmx }, { at, stride }] = [channel.index!, places[c]]
    const get = type === TIMESTAMP ? readTimestamp : getters[NUMBER_TYPES[type] ?? '']
    for (let start = at; get && start + sizeOf(type) <= raw.length; start += bytes) {
      const present = Math.min(count, Math.floor((raw.length - start - sizeOf(type)) / stride) + 1)
      checkCells((total += present))
      channel.values = withRoom(channel.values, channel.count + present)
      for (let i = 0; i < present; i++) {
        const value = get(view, start + i * stride, isLittleEndian)
        channel.values[channel.count++] = daqmx?.bit === undefined ? value : (value >> daqmx.bit) & 1
      }
    }
  })
  return total
}

/** The objects by their paths. A file whose writer crashed `isCut` short, and is read as far as it goes. */
export function readSegments(bytes: Uint8Array): { objects: Map<string, TdmsObject>; isCut: boolean } {
  const objects = new Map<string, TdmsObject>()
  /** The objects of the latest segment in their order, with whether they have values in it. */
  const listed = new Map<TdmsObject, boolean>()
  function readObject(reader: ByteReader): void {
    const path = readText(reader)
    const object: TdmsObject = objects.get(path) ?? {
      properties: new Map(),
      values: new Float64Array(0),
      count: 0,
    }
    checkSize(0, objects.set(path, object).size, 'Save only the channels that you need.')
    const form = reader.number('u4')
    if (form !== Index.none && form !== Index.same) object.index = readIndex(reader, form)
    listed.set(object, form !== Index.none && (object.index?.bytes ?? 0) > 0 && object.index!.count > 0)
    for (const [name, value] of reader.list(() => readProperty(reader))) object.properties.set(name, value)
  }

  const file = new ByteReader(bytes, 'TDMS')
  let channels: TdmsObject[] = []
  for (let values = 0; file.left > 0;) {
    if (file.left < LEAD_IN_BYTES) return { objects, isCut: true }
    if (openingOf(file.take(4), 4) !== 'TDSm') throw damaged('TDMS')
    file.isLittleEndian = true
    const contents = file.number('u4')
    file.isLittleEndian = !(contents & Has.bigEndian)
    const [, length, metadataLength] = ['u4', 'u8', 'u8'].map((field) => file.number(field))
    const isCut = length > file.left
    if (isCut && metadataLength > file.left) return { objects, isCut }
    const segment = new ByteReader(file.take(Math.min(length, file.left)), 'TDMS', file.isLittleEndian)
    const metadata = new ByteReader(segment.take(metadataLength), 'TDMS', file.isLittleEndian)
    if (contents & Has.metadata) {
      if (contents & Has.newList) listed.clear()
      metadata.list(() => readObject(metadata))
      channels = [...listed.keys()].filter((object) => listed.get(object))
    }
    if (contents & Has.rawData && segment.left > 0 && channels.length > 0)
      values = readRawData(segment.take(segment.left), channels, contents, values)
    if (isCut) return { objects, isCut }
  }
  return { objects, isCut: false }
}
