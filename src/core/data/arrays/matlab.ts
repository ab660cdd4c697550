// MAT-files of levels 4 and 5 (MATLAB's -v4, -v6 and -v7), as MathWorks' "MAT-File Format" describes them.
import { counting, productOf, sum } from '../../base'
import { ByteReader, paddedText } from '../binary/byte-reader'
import { readNumbers, sizeOfType, viewOf } from '../binary/number-types'
import { inflate, inflateOpening } from '../binary/zlib'
import { checkUnpackedSize, damaged, Unreadable } from '../unreadable'
import { COMPLEX, DEEPEST, LeftOut, NumberArray, tooDeep } from './tree'

export const SPARSE = new LeftOut('is sparse. In MATLAB, convert it with full.')
export const MATLAB_OBJECT = new LeftOut(
  "is an object, such as a table, which only MATLAB can read. There, use writetable, or save table2struct(T, 'ToScalar', true).",
)

const HEADER_BYTES = 128
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16]
const NUMBER_TYPES: Record<number, string | undefined> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  17: 'u2',
  18: 'u4',
}
const Class = { cell: 1, struct: 2, char: 4, sparse: 5, firstNumeric: 6, lastNumeric: 15, opaque: 17 }
const COMPLEX_FLAG = 0x800
const MOST_ARRAYS = 2_000_000
const LONGEST_TEXT = 10_000

interface Element {
  type: number
  bytes: Uint8Array
}

function readElement(reader: ByteReader): Element {
  const tag = reader.number('u4')
  // Up to four bytes share their tag with their size.
  if (tag > 0xffff) return { type: tag & 0xffff, bytes: reader.take(4).subarray(0, tag >>> 16) }
  const bytes = reader.take(reader.number('u4'))
  if (tag !== COMPRESSED) reader.take(Math.min(-bytes.length & 7, reader.left))
  return { type: tag, bytes }
}

/** A matrix of characters holds a text in each row. */
export function textsOf(codes: Float64Array, rows: number): string | string[] {
  const texts = counting(0, rows - 1).map((row) =>
    String.fromCharCode(...codes.filter((_, i) => i % rows === row)).trim(),
  )
  return texts.length === 1 ? texts[0] : texts
}

/** Only short texts can be names. */
export const couldNameColumns = (shape: number[]) =>
  productOf(shape) > 0 && productOf(shape) * shape[0] <= LONGEST_TEXT

/** A cell array with rows and columns is a table, perhaps with names in its first row. */
export function cellsOf(items: unknown[], [rows, ...others]: number[]): unknown[] {
  const width = productOf(others)
  if (rows < 2 || width < 2) return items
  return counting(0, rows - 1).map((row) =>
    counting(0, width - 1).map((column) => items[column * rows + row]),
  )
}

class Level5 {
  private arrays = 0

  constructor(private readonly isLittleEndian: boolean) {}

  open(bytes: Uint8Array): ByteReader {
    return new ByteReader(bytes, 'MATLAB', this.isLittleEndian)
  }

  readArray({ type, bytes }: Element, depth: number): [name: string, contents: unknown] {
    if (type !== MATRIX) throw damaged('MATLAB')
    if (depth > DEEPEST) throw tooDeep()
    if (++this.arrays > MOST_ARRAYS)
      throw new Unreadable(`holds over ${MOST_ARRAYS} arrays. Save the readings as a few long ones.`)
    if (bytes.length === 0) return ['', null]
    const reader = this.open(bytes)
    const flags = this.open(readElement(reader).bytes).number('u4')
    if ((flags & 0xff) === Class.opaque) return [paddedText(readElement(reader).bytes), MATLAB_OBJECT]
    const sizes = readElement(reader).bytes
    if (sizes.length < 8 || sizes.length > 4 * DEEPEST) throw damaged('MATLAB')
    const shape = [...readNumbers(sizes, 'u4', sizes.length >> 2, this.isLittleEndian)]
    return [paddedText(readElement(reader).bytes), this.readContents(reader, flags, shape, depth)]
  }

  private readContents(reader: ByteReader, flags: number, shape: number[], depth: number): unknown {
    const [arrayClass, count] = [flags & 0xff, productOf(shape)]
    const readItem = () => this.readArray(readElement(reader), depth + 1)[1]
    function readItems<T>(read: () => T): T[] {
      if (count > reader.left) throw damaged('MATLAB')
      return Array.from({ length: count }, read)
    }
    if (arrayClass === Class.cell) return cellsOf(readItems(readItem), shape)
    if (arrayClass === Class.struct) {
      const length = this.open(readElement(reader).bytes).number('u4')
      const { bytes } = readElement(reader)
      if (bytes.length === 0) return null
      if (bytes.length / length > reader.left && count > 0) throw damaged('MATLAB')
      const names = counting(0, count && bytes.length / length - 1).map((i) =>
        paddedText(bytes.subarray(i * length, (i + 1) * length)),
      )
      const records = readItems(() => new Map(names.map((name) => [name, readItem()])))
      return count === 1 ? records[0] : records
    }
    if (arrayClass === Class.char) {
      const element = couldNameColumns(shape) && readElement(reader)
      if (!element || element.bytes.length === 0) return ''
      const codes =
        element.type === UTF8
          ? Float64Array.from(new TextDecoder().decode(element.bytes.subarray(0, 4 * count)), (letter) =>
              letter.charCodeAt(0),
            )
          : this.numbersOf(element, shape).read()
      return textsOf(codes, shape[0])
    }
    if (arrayClass === Class.sparse) return SPARSE
    if (arrayClass < Class.firstNumeric || arrayClass > Class.lastNumeric) return MATLAB_OBJECT
    return flags & COMPLEX_FLAG ? COMPLEX : this.numbersOf(readElement(reader), shape)
  }

  /** MATLAB stores whole numbers in the smallest type that holds them, whatever the array's class. */
  private numbersOf({ type, bytes }: Element, shape: number[]): NumberArray {
    const [stored, count] = [NUMBER_TYPES[type], productOf(shape)]
    if (!stored || count * sizeOfType(stored) !== bytes.length) throw damaged('MATLAB')
    return new NumberArray(shape, () => readNumbers(bytes, stored, count, this.isLittleEndian), {
      isColumnMajor: true,
    })
  }
}

export function readMat5(bytes: Uint8Array): Map<string, unknown> {
  const file = new Level5(String.fromCharCode(bytes[HEADER_BYTES - 2]) === 'I')
  const reader = file.open(bytes.subarray(HEADER_BYTES))
  const elements = []
  while (reader.left > 0 && elements.length <= MOST_ARRAYS) elements.push(readElement(reader))
  // A compressed element holds one other, whose tag states its size.
  const sizes = elements.map(({ type, bytes }) =>
    type === COMPRESSED ? 8 + file.open(inflateOpening(bytes, 8).subarray(4)).number('u4') : 0,
  )
  checkUnpackedSize(sum(sizes))
  const variables = elements.map((element, i) => {
    if (element.type !== COMPRESSED) return file.readArray(element, 0)
    const unpacked = inflate(element.bytes, sizes[i])
    if (!unpacked) throw damaged('MATLAB')
    return file.readArray(readElement(file.open(unpacked)), 0)
  })
  // What has no name is the store of the file's objects.
  return new Map(variables.filter(([name]) => name !== ''))
}

const LEVEL_4_TYPES = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1']

/** Oscilloscope programs still write this level. */
export function readMat4(bytes: Uint8Array): Map<string, unknown> {
  const isLittleEndian = viewOf(bytes).getUint32(0, true) < 1000
  const reader = new ByteReader(bytes, 'MATLAB', isLittleEndian)
  const variables = new Map<string, unknown>()
  while (reader.left > 0) {
    const [code, rows, width, imaginary, nameLength] = counting(1, 5).map(() => reader.number('u4'))
    const [type, form] = [LEVEL_4_TYPES.at(Math.floor((code % 1000) / 10)), code % 10]
    if (!type) throw damaged('MATLAB')
    const name = paddedText(reader.take(nameLength))
    const values = reader.take(rows * width * sizeOfType(type) * (imaginary ? 2 : 1))
    const full = new NumberArray(
      [rows, width],
      () => readNumbers(values, type, rows * width, isLittleEndian),
      { isColumnMajor: true },
    )
    variables.set(name, imaginary ? COMPLEX : [full, '', SPARSE][form])
  }
  return variables
}
