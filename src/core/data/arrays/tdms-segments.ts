// The segments of a TDMS file, as National Instruments' "TDMS File Format Internal Structure" describes them.
import { groupBy } from '../../base'
import { checkCells, checkSize } from '../assemble'
import { ByteReader } from '../binary/byte-reader'
import { getters, viewOf } from '../binary/number-types'
import { openingOf } from '../signatures'
import { damaged, Unreadable } from '../unreadable'
import { withRoom } from '../with-room'
import { cutChunk, layOutChunk, type Place, shortChunk } from './tdms-chunks'
import {
  EXTENDED_SIZES,
  isExtended,
  NUMBER_TYPES,
  type ObjectMetadata,
  type Property,
  type RawIndex,
  readMetadata,
  readTimestamp,
  TIMESTAMP,
} from './tdms-metadata'
import { type Moment, secondsBetween } from './waveforms'

/** The file, a group or a channel. */
export interface TdmsObject {
  properties: Map<string, Property>
  values: Float64Array
  count: number
  /** How its values lay in the latest segment that had any. */
  index?: RawIndex
  /** Whether it has values in the latest segment. Undefined if that segment does not list it. */
  hasValues?: boolean
  /** The first value of a channel of timestamps, from which its values count. */
  date?: Moment
  /** Whether it goes on in a chunk whose layout is not known. It ends there, since later values would be in the wrong rows. */
  isBrokenOff?: boolean
  /** A property that its values depend on, and that changed after some were written. */
  changedProperty?: string
}

/** Some chunks in a row, from the byte `start` of a segment's raw data. */
interface Chunks {
  view: DataView
  isLittleEndian: boolean
  start: number
  chunks: number
  chunkBytes: number
}

const Has = { metadata: 1 << 1, newList: 1 << 2, rawData: 1 << 3, interleaving: 1 << 5, bigEndian: 1 << 6 }
const LEAD_IN_BYTES = 28
/** A digital line takes one bit. To claim more, a file must give the same bytes to many channels. */
const MOST_VALUES_PER_BYTE = 8

class Segments {
  readonly objects = new Map<string, TdmsObject>()
  /** The objects of the latest segment in their order, and those of them that have values in it. */
  private listed: TdmsObject[] = []
  private channels: TdmsObject[] = []
  private extendedSizes = EXTENDED_SIZES
  private values = 0

  constructor(private readonly fileBytes: number) {}

  describe(described: ObjectMetadata[], isNewList: boolean): void {
    if (isNewList) for (const object of this.listed.splice(0)) object.hasValues = undefined
    for (const { path, hasValues, index, properties } of described) {
      const object: TdmsObject = this.objects.get(path) ?? {
        properties: new Map(),
        values: new Float64Array(0),
        count: 0,
      }
      checkSize(0, this.objects.set(path, object).size, 'Save only the channels that you need.')
      if (object.hasValues === undefined) this.listed.push(object)
      object.index = index ?? object.index
      object.hasValues = hasValues && (object.index?.count ?? 0) > 0
      for (const [name, value] of properties) {
        const isChanged = object.count > 0 && (object.properties.get(name) ?? value) !== value
        if (isChanged && /^(wf_increment|NI_Scale\[)/.test(name)) object.changedProperty = name
        object.properties.set(name, value)
      }
    }
    this.channels = this.listed.filter(({ hasValues }) => hasValues)
  }

  /** Adds a segment's values to its channels. `isCut` tells that the file ends before the segment does. */
  addValues(raw: Uint8Array, contents: number, isCut: boolean): void {
    const { channels } = this
    if (channels.length === 0) return
    const indices = channels.map(({ index }) => index!)
    const isInterleaved = (contents & Has.interleaving) !== 0
    const extendedSize = this.findExtendedSize(indices, isInterleaved, raw.length)
    const chunk = layOutChunk(indices, isInterleaved, extendedSize)
    const [view, isLittleEndian] = [viewOf(raw), !(contents & Has.bigEndian)]
    const add = (places: Place[], start: number, chunks: number) =>
      places.forEach((place, c) =>
        this.addTo(channels[c], place, { view, isLittleEndian, start, chunks, chunkBytes: chunk.bytes }),
      )
    const rest = raw.length % chunk.bytes
    if (raw.length > rest) add(chunk.places, 0, (raw.length - rest) / chunk.bytes)
    if (rest === 0) return
    const isInRows = isInterleaved || indices[0].daqmx !== undefined
    const last = Number.isNaN(rest)
      ? undefined
      : isCut || isInRows
        ? cutChunk(chunk, indices, isInterleaved, rest)
        : shortChunk(chunk, indices, rest, extendedSize)
    if (!last) {
      this.count(channels.length)
      for (const channel of channels) channel.isBrokenOff = true
      return
    }
    const meantAlike = groupBy(channels, ({ count, index }) => count + index!.count)
    add(last, raw.length - rest, 1)
    if (isCut) meantAlike.forEach((alike) => this.pad(alike))
  }

  /** Channels that only the cut has made unequal stay in one table, where NaN at its end makes a column shorter. */
  private pad(channels: TdmsObject[]): void {
    const longest = Math.max(...channels.map(({ count }) => count))
    for (const channel of channels.filter(({ count }) => count > 0)) {
      this.count(longest - channel.count)
      channel.values = withRoom(channel.values, longest).fill(NaN, channel.count)
      channel.count = longest
    }
  }

  /** The one size with which each segment so far holds whole chunks. */
  private findExtendedSize(indices: RawIndex[], isInterleaved: boolean, bytes: number): number | undefined {
    if (!indices.some(({ type }) => isExtended(type))) return undefined
    const fitting = this.extendedSizes.filter(
      (size) => bytes % layOutChunk(indices, isInterleaved, size).bytes === 0,
    )
    if (fitting.length > 0) this.extendedSizes = fitting
    return this.extendedSizes.length === 1 ? this.extendedSizes[0] : undefined
  }

  private count(values: number): void {
    checkCells((this.values += values))
    if (this.values > MOST_VALUES_PER_BYTE * this.fileBytes)
      throw new Unreadable(
        `claims more than the limit of ${MOST_VALUES_PER_BYTE} values for each of its bytes. In LabVIEW, pass it through TDMS Defragment.`,
      )
  }

  private addTo(
    channel: TdmsObject,
    { at, stride, count }: Place,
    { view, isLittleEndian, start, chunks, chunkBytes }: Chunks,
  ): void {
    const { type, daqmx } = channel.index!
    const getSeconds = (_: DataView, place: number) => {
      const moment = readTimestamp(view, place, isLittleEndian)
      return secondsBetween((channel.date ??= moment), moment)
    }
    const get = type === TIMESTAMP ? getSeconds : getters[NUMBER_TYPES[type] ?? '']
    if (!get || channel.isBrokenOff) return this.count(1)
    this.count(Math.max(1, count * chunks))
    channel.values = withRoom(channel.values, channel.count + count * chunks)
    for (let chunk = 0; chunk < chunks; chunk++)
      for (let i = 0; i < count; i++) {
        const value = get(view, start + chunk * chunkBytes + at + i * stride, isLittleEndian)
        channel.values[channel.count++] = daqmx?.bit === undefined ? value : (value >> daqmx.bit) & 1
      }
  }
}

/** The objects by their paths. A file whose writer crashed `isCut` short, and is read as far as it goes. */
export function readSegments(bytes: Uint8Array): { objects: Map<string, TdmsObject>; isCut: boolean } {
  const segments = new Segments(bytes.length)
  const { objects } = segments
  const file = new ByteReader(bytes, 'TDMS')
  while (file.left > 0) {
    if (file.left < LEAD_IN_BYTES) return { objects, isCut: true }
    if (openingOf(file.take(4), 4) !== 'TDSm') throw damaged('TDMS')
    file.isLittleEndian = true
    const contents = file.number('u4')
    file.isLittleEndian = !(contents & Has.bigEndian)
    const [, length, metadataLength] = ['u4', 'u8', 'u8'].map((field) => file.number(field))
    const isCut = length > file.left
    if (isCut && metadataLength > file.left) return { objects, isCut }
    const segment = new ByteReader(file.take(Math.min(length, file.left)), 'TDMS')
    const metadata = segment.take(metadataLength)
    if (contents & Has.metadata)
      segments.describe(readMetadata(metadata, file.isLittleEndian), (contents & Has.newList) !== 0)
    if (contents & Has.rawData && segment.left > 0)
      segments.addValues(segment.take(segment.left), contents, isCut)
    if (isCut) return { objects, isCut }
  }
  return { objects, isCut: false }
}
