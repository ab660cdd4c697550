// The stored values of HDF5 datasets, read within the limits that keep a small file from taking seconds or gigabytes.
import type { Dataset, Metadata, ready } from 'h5wasm'
import { formatCount, limits, productOf } from '../../base'
import { type BitLayout, numberAt } from '../binary/bit-fields'
import { getters, readNumbers } from '../binary/number-types'
import { Type } from './hdf5-header'
import { LeftOut } from './tree'

export type Library = Awaited<typeof ready>

/** Chunks that were never written take no room in the file, but as much time and memory as the others. */
const CHUNKS = { inAnyFile: 100_000, perByte: 1 / 8, most: 1_000_000 }
/** gzip packs a thousandfold at most. */
const UNPACKED_BYTES = { inAnyFile: 2 ** 23, perByte: 1032 }
/** The library takes about 4 kB for each chunk of one reading. */
const CHUNKS_AT_ONCE = 1024

const chunksAlong = ({ shape, chunks }: Metadata) =>
  (shape ?? []).map((size, axis) => Math.ceil(size / (chunks?.[axis] ?? size)))

export class ValueReader {
  private chunks = 0
  private bytes = 0

  constructor(
    private readonly library: Library,
    private readonly fileBytes: number,
  ) {}

  /** Counts a dataset against the file's limits, or tells why it does not fit. */
  admit({ metadata }: Dataset): LeftOut | undefined {
    const ownChunks = productOf(chunksAlong(metadata))
    const [chunks, bytes] = [this.chunks + ownChunks, this.bytes + metadata.total_size * metadata.size]
    const mostChunks = Math.min(CHUNKS.most, CHUNKS.inAnyFile + Math.floor(CHUNKS.perByte * this.fileBytes))
    // A chunk is unpacked whole, and can be larger than its dataset.
    if (Math.max(bytes, productOf(metadata.chunks ?? []) * metadata.size) > limits.fileBytes)
      return new LeftOut(
        `unpacks to more than the limit of ${limits.fileBytes / 2 ** 20} MB, which is for all arrays together. Save only the part you need.`,
      )
    if (chunks > mostChunks)
      return new LeftOut(
        `is stored in ${formatCount(ownChunks)} chunks, and the limit for this whole file is ${formatCount(mostChunks)}. Save it with larger chunks, or convert the file with h5repack -l CONTI.`,
      )
    if (bytes > UNPACKED_BYTES.inAnyFile + UNPACKED_BYTES.perByte * this.fileBytes)
      return new LeftOut(
        'claims far more values than the file can hold, so most were never written. Resize it to those that were.',
      )
    ;[this.chunks, this.bytes] = [chunks, bytes]
  }

  /** As bytes, since the library's own reading makes an object of each record, and knows only the usual types. */
  readBytes(dataset: Dataset): Uint8Array {
    const { metadata } = dataset
    const [shape, along] = [metadata.shape!, chunksAlong(metadata)]
    if (productOf(along) <= CHUNKS_AT_ONCE) return this.readBlock(dataset)
    // In slices across the axis that has the most chunks.
    const axis = along.indexOf(Math.max(...along))
    const thickness = metadata.chunks![axis] * Math.ceil((CHUNKS_AT_ONCE * along[axis]) / productOf(along))
    const [lines, stepBytes] = [
      productOf(shape.slice(0, axis)),
      productOf(shape.slice(axis + 1)) * metadata.size,
    ]
    const bytes = new Uint8Array(metadata.total_size * metadata.size)
    for (let start = 0; start < shape[axis]; start += thickness) {
      const sizes = shape.map((size, a) => (a === axis ? Math.min(thickness, size - start) : size))
      const block = this.readBlock(
        dataset,
        sizes,
        shape.map((_, a) => (a === axis ? start : 0)),
      )
      const lineBytes = block.length / lines
      for (let line = 0; line < lines; line++)
        bytes.set(
          block.subarray(line * lineBytes, (line + 1) * lineBytes),
          (line * shape[axis] + start) * stepBytes,
        )
    }
    return bytes
  }

  private readBlock({ file_id, path, metadata }: Dataset, sizes?: number[], starts?: number[]): Uint8Array {
    const { library } = this
    const length = productOf(sizes ?? metadata.shape!) * metadata.size
    const [count, offset, strides] = [sizes, starts, sizes?.map(() => 1)].map(
      (list) => list?.map(BigInt) ?? null,
    )
    const address = library._malloc(length)
    try {
      if (
        address === 0 ||
        library.get_dataset_data(file_id, path, count, offset, strides, BigInt(address)) < 0
      )
        throw new Error('The HDF5 library could not read a dataset.')
      return library.HEAPU8.slice(address, address + length)
    } finally {
      library._free(address)
    }
  }
}

/** Gives `count` numbers that lie `stride` bytes apart. */
export type Decoder = (
  bytes: Uint8Array,
  count: number,
  isLittleEndian: boolean,
  stride: number,
) => Float64Array

/** The bits of the mantissa in IEEE's floats, by their size in bytes. */
const IEEE_MANTISSAS: Record<number, number | undefined> = { 2: 10, 4: 23, 8: 52 }

/** Nothing for a type that is no number. */
export function decoderOf({ type, size, signed }: Metadata, layout?: BitLayout): Decoder | undefined {
  if (![Type.integer, Type.float, Type.enum].includes(type)) return undefined
  const code = `${type === Type.float ? 'f' : signed ? 'i' : 'u'}${size}`
  const isUsual =
    !layout ||
    (layout.float
      ? layout.count === IEEE_MANTISSAS[size] && layout.float.bias === 2 ** (8 * size - layout.count - 2) - 1
      : layout.count === 8 * size)
  if (isUsual && getters[code])
    return (bytes, count, isLittleEndian, stride) => readNumbers(bytes, code, count, isLittleEndian, stride)
  return (
    layout &&
    ((bytes, count, isLittleEndian, stride) =>
      new Float64Array(count).map((_, i) =>
        isLittleEndian
          ? numberAt(bytes, i * stride, layout)
          : numberAt(bytes.slice(i * stride, i * stride + size).reverse(), 0, layout),
      ))
  )
}
