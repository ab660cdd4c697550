// The format is described in NumPy's documentation of numpy.lib.format.
import { productOf } from '../../base'
import { NumberArray } from '../arrays/tree'
import { checkSize, type RawColumn, type RawTable, TRANSPOSE_ADVICE } from '../assemble'
import { holdsNumbers } from '../column-kinds'
import type { ImportSettings } from '../import-settings'
import { unitOf } from '../sheets/units'
import { damaged, Unreadable } from '../unreadable'
import { npyType, type NpyType } from './npy-types'
import { viewOf } from './number-types'

interface Field {
  name: string
  type: NpyType
  /** Bytes from the start of a record. */
  offset: number
}

const FIELD = /\(\s*(?:'([^']*)'|"([^"]*)")\s*,\s*'([^']*)'\s*(?:,\s*\(([\d\s,L]*)\)\s*)?\)/g

const dimensionsIn = (text = '') => (text.match(/\d+/g) ?? []).map(Number)

/** The fields of one array element. A plain array has one, with no name. */
function parseFields(header: string): { fields: Field[]; recordBytes: number } {
  const plain = /'descr':\s*'([^']*)'/.exec(header)?.[1]
  if (plain !== undefined) {
    const type = npyType(plain)
    return { fields: [{ name: '', type, offset: 0 }], recordBytes: type.bytes }
  }
  const list = /'descr':\s*\[(.*)\]/s.exec(header)?.[1]
  if (list === undefined) throw damaged('NumPy')
  if (/[^\s,]/.test(list.replace(FIELD, '')))
    throw new Unreadable('has nested fields. Save it as a plain array, or with one number in each field.')
  const fields: Field[] = []
  let offset = 0
  for (const [, single, double, code, shape] of list.matchAll(FIELD)) {
    const name = single ?? double
    const type = npyType(code)
    const count = productOf(dimensionsIn(shape))
    checkSize(1, fields.length + count)
    // A field with no name is padding.
    for (let item = 0; item < count; item++, offset += type.bytes)
      if (name) fields.push({ name: shape ? `${name}[${item}]` : name, type, offset })
  }
  return { fields, recordBytes: offset }
}

function readHeader(bytes: Uint8Array, view: DataView): { header: string; dataStart: number } {
  if (bytes.length < 12) throw damaged('NumPy')
  const version = bytes[6]
  const start = version === 1 ? 10 : 12
  const dataStart = start + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true))
  if (dataStart > Math.min(bytes.length, 2 ** 20)) throw damaged('NumPy')
  return {
    header: new TextDecoder(version < 3 ? 'latin1' : 'utf-8').decode(bytes.subarray(start, dataStart)),
    dataStart,
  }
}

function readLayout(bytes: Uint8Array) {
  const view = viewOf(bytes)
  const { header, dataStart } = readHeader(bytes, view)
  const shapeText = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1]
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1]
  if (shapeText === undefined || !order) throw damaged('NumPy')
  const shape = dimensionsIn(shapeText)
  const sizes = shape.filter((size) => size !== 1)
  return { view, dataStart, shape, sizes, isColumnMajor: order === 'True', ...parseFields(header) }
}

/** Nothing unless it holds plain numbers, in one to three dimensions. */
export function readNpyArray(bytes: Uint8Array): NumberArray | undefined {
  const { view, dataStart, sizes, isColumnMajor, fields, recordBytes } = readLayout(bytes)
  const [count, field] = [productOf(sizes), fields.at(0)]
  if (!field || field.name || !holdsNumbers(field.type) || count < 2 || sizes.length > 3) return undefined
  if (dataStart + count * recordBytes > bytes.length) throw damaged('NumPy')
  const read = () => new Float64Array(count).map((_, i) => field.type.read(view, dataStart + i * recordBytes))
  return new NumberArray(sizes, read, { isColumnMajor })
}

/** `firstLine` and `lastLine` choose rows of the array, counted from 1, after any transposing. */
export function readNpy(
  bytes: Uint8Array,
  name: string | null,
  { firstLine = 1, lastLine = Infinity, transpose }: ImportSettings,
): RawTable {
  const { view, dataStart, shape, sizes, isColumnMajor, fields, recordBytes } = readLayout(bytes)
  const isTurned = transpose === true && sizes.length === 2
  const [height = 1, width = 1, ...deeper] = isTurned ? sizes.reverse() : sizes
  if (deeper.length > 0)
    throw new Unreadable(
      `has the shape (${shape.join(', ')}). Reshape it to rows of samples, and save it again.`,
    )
  checkSize(height, Math.max(1, width * fields.length), width > height ? TRANSPOSE_ADVICE : undefined)
  if (dataStart + height * width * recordBytes > bytes.length) throw damaged('NumPy')

  const rows = Math.max(0, Math.min(height, lastLine) - firstLine + 1)
  const [rowStep, columnStep] = isColumnMajor !== isTurned ? [1, height] : [width, 1]
  const columnOf = ({ name, type, offset }: Field, column: number): RawColumn => {
    const values = new Float64Array(rows)
    for (let row = 0; row < rows; row++) {
      const record = (row + firstLine - 1) * rowStep + column * columnStep
      values[row] = type.read(view, dataStart + record * recordBytes + offset)
    }
    const explainGap = () => (holdsNumbers(type) ? 'the value is NaN' : 'the field is not numeric')
    return { name, values, kind: type.kind, unit: unitOf(name), length: rows, explainGap }
  }
  const columns = Array.from({ length: fields.length && width }, (_, column) =>
    fields.map((field) => columnOf(field, column)),
  )
  return {
    name,
    columns: columns.flat(),
    lines: new Uint32Array(rows).map((_, row) => row + firstLine),
    headerLine: 0,
    notes: [],
  }
}
