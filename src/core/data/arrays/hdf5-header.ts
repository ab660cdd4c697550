// What h5wasm does not report of a dataset: which bits of a value count, its fill value, and whether its values lie in
// another file. They are read from its object header, as the "HDF5 File Format Specification" describes it.
import type { Dataset } from 'h5wasm'
import { counting } from '../../base'
import { ByteReader } from '../binary/byte-reader'
import { type BitLayout, bitsAt } from '../binary/bit-fields'
import { findHdf5Start, openingOf } from '../signatures'
import { damaged } from '../unreadable'

export const Type = {
  integer: 0,
  float: 1,
  time: 2,
  text: 3,
  bits: 4,
  opaque: 5,
  compound: 6,
  reference: 7,
  enum: 8,
  list: 9,
  array: 10,
  complex: 11,
}
const Message = { type: 3, fill: 5, externalFiles: 7, continuation: 16 }
const SHARED_FLAG = 2
const IN_SHARED_HEAP = 1
const MOST_BLOCKS = 10_000
const DEEPEST_TYPE = 32

export interface DatasetHeader {
  /** One for a dataset of numbers, and one for each field of a record. Nothing for a type that is no number. */
  layouts: (BitLayout | undefined)[]
  /** What the values are until they are written, as the file stores it. */
  fill?: Uint8Array
  isExternal: boolean
}

const unsigned = (reader: ByteReader, bytes: number) => bitsAt(reader.take(bytes), 0, 0, 8 * bytes)

function skipName(reader: ByteReader, isPadded: boolean): void {
  const length = reader.bytes.indexOf(0, reader.at) + 1 - reader.at
  reader.take(isPadded ? 8 * Math.ceil(length / 8) : length)
}

/** Passes over one type, which may hold others. */
function readLayouts(reader: ByteReader, depth = 0): DatasetHeader['layouts'] {
  if (depth > DEEPEST_TYPE) throw damaged('HDF5')
  const [opening, flags, size] = [1, 3, 4].map((bytes) => unsigned(reader, bytes))
  const [typeClass, version] = [opening & 15, opening >> 4]
  const members = counting(1, typeClass === Type.compound || typeClass === Type.enum ? flags & 0xffff : 0)
  const readInner = () => readLayouts(reader, depth + 1)
  switch (typeClass) {
    case Type.integer:
    case Type.bits:
      return [{ first: reader.number('u2'), count: reader.number('u2'), isSigned: (flags & 8) !== 0 }]
    case Type.float: {
      const [, , exponentAt, exponentBits, first, count, bias] = [2, 2, 1, 1, 1, 1, 4].map((bytes) =>
        unsigned(reader, bytes),
      )
      const [signAt, hasHiddenBit] = [(flags >> 8) & 0xff, ((flags >> 4) & 3) === 2]
      return [
        { first, count, isSigned: false, float: { signAt, exponentAt, exponentBits, bias, hasHiddenBit } },
      ]
    }
    case Type.compound:
      return members.map(() => {
        skipName(reader, version < 3)
        // The field's offset, which from version 3 takes no more bytes than the record's size does.
        reader.take(version === 1 ? 32 : version === 2 ? 4 : Math.ceil(size.toString(16).length / 2))
        return readInner()[0]
      })
    case Type.enum: {
      const layouts = readInner()
      members.forEach(() => skipName(reader, version < 3))
      reader.take(members.length * size)
      return layouts
    }
    case Type.array: {
      const dimensions = reader.number('u1')
      reader.take(version < 3 ? 3 + 8 * dimensions : 4 * dimensions)
      return readInner()
    }
    case Type.list:
    case Type.complex:
      readInner()
      return []
    default:
      reader.take(typeClass === Type.opaque ? flags & 0xff : typeClass === Type.time ? 2 : 0)
      return []
  }
}

function readFill(reader: ByteReader): Uint8Array | undefined {
  const [version, flags] = reader.take(2)
  const isGiven = version < 3 ? reader.take(2)[1] !== 0 : (flags & 0x20) !== 0
  return isGiven ? reader.take(reader.number('u4')) : undefined
}

export class HeaderReader {
  /** Addresses count from the superblock, which may follow a block of the user's. */
  private readonly bytes: Uint8Array
  private readonly addressBytes: number
  private readonly lengthBytes: number

  constructor(file: Uint8Array) {
    this.bytes = file.subarray(findHdf5Start(file))
    ;[this.addressBytes, this.lengthBytes] = this.bytes.subarray(this.bytes[8] < 2 ? 13 : 9)
  }

  read(dataset: Dataset): DatasetHeader {
    const messages = this.messagesAt(bitsAt(dataset.create_reference().ref_data, 0, 0, 64))
    const [type, fill] = [Message.type, Message.fill].map((wanted) => this.bodyOf(messages, wanted))
    return {
      layouts: type ? readLayouts(type) : [],
      fill: fill && readFill(fill),
      isExternal: messages.has(Message.externalFiles),
    }
  }

  /** A shared message only points to another header, as for a named type. The rare heap of shared messages is not read. */
  private bodyOf(messages: ReturnType<HeaderReader['messagesAt']>, wanted: number): ByteReader | undefined {
    const { body, isShared } = messages.get(wanted) ?? {}
    if (!body || !isShared) return body
    const [version, place] = body.take(2)
    if (version === 1 || (version === 3 && place === IN_SHARED_HEAP)) return undefined
    return this.messagesAt(unsigned(body, this.addressBytes)).get(wanted)?.body
  }

  private messagesAt(address: number): Map<number, { body: ByteReader; isShared: boolean }> {
    const open = (bytes: Uint8Array) => new ByteReader(bytes, 'HDF5')
    const header = open(this.bytes.subarray(address))
    const isOld = openingOf(header.bytes, 4) !== 'OHDR'
    // The flags of a new header tell which of its optional fields are there, and how long its size is.
    const flags = isOld ? 0 : header.bytes[5]
    header.take(isOld ? 8 : 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0))
    const size = unsigned(header, isOld ? 4 : 1 << (flags & 3))
    header.take(isOld ? 4 : 0)
    const blocks = [open(header.take(size))]
    const prefixBytes = isOld ? 8 : flags & 4 ? 6 : 4
    const messages = new Map<number, { body: ByteReader; isShared: boolean }>()
    for (const block of blocks)
      while (block.left >= prefixBytes) {
        const prefix = open(block.take(prefixBytes))
        const [type, length, own] = [isOld ? 2 : 1, 2, 1].map((bytes) => unsigned(prefix, bytes))
        const body = open(block.take(length))
        messages.set(type, { body, isShared: (own & SHARED_FLAG) !== 0 })
        if (type !== Message.continuation) continue
        const [at, bytes] = [this.addressBytes, this.lengthBytes].map((count) => unsigned(body, count))
        // A new header's further blocks open with a signature, and end with a checksum.
        const margin = isOld ? 0 : 4
        if (blocks.push(open(this.bytes.subarray(at + margin, at + bytes - margin))) > MOST_BLOCKS)
          throw damaged('HDF5')
      }
    return messages
  }
}
