// From the groups and datasets of an HDF5 file to a tree of arrays.
import { BrokenSoftLink, Dataset, ExternalLink, Group, type Reference } from 'h5wasm'
import { counting } from '../../base'
import { isMat73 } from '../signatures'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'
import {
  type Attributes,
  attributesOf,
  keysightWaveform,
  netCdfUnpacking,
  type ScopeWaveform,
} from './hdf5-conventions'
import { type DatasetHeader, HeaderReader, Type } from './hdf5-header'
import { decoderOf, type Library, ValueReader } from './hdf5-values'
import { cellsOf, couldNameColumns, MATLAB_OBJECT, SPARSE, textsOf } from './matlab'
import { COMPLEX, DEEPEST, LeftOut, NumberArray, tooDeep, tooManyDimensions } from './tree'

/** The library's own filters have numbers below this. Others need a plug-in. */
const FIRST_PLUG_IN = 256
const MOST_OBJECTS = 50_000
const MOST_LABELS = 1000
/** Each error costs the library some of its stack for good, so a file that causes many is given up. */
const MOST_FAILURES = 10

const OTHER_TYPE = new LeftOut('is of a type that cannot be read here. Save it as plain integers or floats.')
const DAMAGED = new LeftOut(
  'is damaged: it fails its checksum, or cannot be unpacked. Save or copy the file again.',
)
const ELSEWHERE = new LeftOut('only points to other files. Open those.')

const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare

const dimensionsOf = (shape: number[]) => shape.filter((size) => size > 1).length

const tooManyObjects = () =>
  new Unreadable(`holds over ${MOST_OBJECTS} objects. Save the readings as a few long arrays.`)

export class Walk {
  /** An oscilloscope's channels, which are taken out of the tree. */
  readonly waveforms: ScopeWaveform[] = []
  private objects = 0
  private failures = 0
  /** Links can lead to a group twice, or in a circle. */
  private readonly visited = new Set<string>()
  private readonly headers: HeaderReader
  private readonly values: ValueReader
  /** With limits of its own, so that a stack of pictures does not use up those of the vectors after it. */
  private readonly deepValues: ValueReader
  private readonly isMatlab: boolean
  private readonly isNetCdf: boolean

  constructor(library: Library, bytes: Uint8Array, root: Group) {
    this.headers = new HeaderReader(bytes)
    this.values = new ValueReader(library, bytes.length)
    this.deepValues = new ValueReader(library, bytes.length)
    this.isMatlab = isMat73(bytes)
    this.isNetCdf = Object.hasOwn(root.attrs, '_NCProperties')
  }

  visit(entity: unknown, depth: number): unknown {
    if (depth > DEEPEST) throw tooDeep()
    if (++this.objects > MOST_OBJECTS) throw tooManyObjects()
    if (entity instanceof ExternalLink)
      return new LeftOut(
        `is a link to the file ${quoted(entity.filename)}. Open that, or merge them with h5repack --merge.`,
      )
    if (entity instanceof BrokenSoftLink)
      return new LeftOut(`is a link to ${quoted(entity.target)}, which is not in the file.`)
    if (!(entity instanceof Dataset || entity instanceof Group)) return null
    const attributes = attributesOf(entity)
    if (this.isMatlab && attributes('MATLAB_sparse').length > 0) return SPARSE
    if (this.isMatlab && attributes('MATLAB_object_decode').length > 0) return MATLAB_OBJECT
    return entity instanceof Group
      ? this.visitGroup(entity, attributes, depth)
      : this.visitDataset(entity, attributes, depth)
  }

  private visitGroup(group: Group, attributes: Attributes, depth: number): unknown {
    const address = group.create_reference().ref_data.join()
    if (this.visited.has(address)) return null
    this.visited.add(address)
    // MATLAB keeps the contents of cells in "#refs#", PyTables its indices in "_i_…", and pandas the row numbers in "axis1".
    const isHidden = (name: string) =>
      (this.isMatlab && name.startsWith('#')) ||
      name.startsWith('_i_') ||
      (name === 'axis1' && attributes('pandas_type').length > 0)
    const visitMember = (name: string) => {
      try {
        const member = group.get(name)
        const node = this.visit(member, depth + 1)
        const waveform = member instanceof Dataset && keysightWaveform(attributes, member, node)
        return waveform ? void this.waveforms.push(waveform) : node
      } catch (error) {
        if (error instanceof Unreadable) throw error
        // The library refuses some sound types, such as an old file's numbers that leave over half of their bits unused.
        const leftOut = /unused bits|unsupported|not supported/.test(String(error)) ? OTHER_TYPE : DAMAGED
        if (++this.failures <= MOST_FAILURES) return leftOut
        throw new Unreadable(
          `has over ${MOST_FAILURES} parts that cannot be read. ${quoted(name)} ${leftOut.reason}`,
        )
      }
    }
    const names = group
      .keys()
      .filter((name) => !isHidden(name))
      .sort(inNaturalOrder)
    return new Map(names.map((name) => [name, visitMember(name)]))
  }

  private visitDataset(dataset: Dataset, attributes: Attributes, depth: number): unknown {
    const { metadata } = dataset
    const { type, total_size: count } = metadata
    // MATLAB's arrays lie column by column, so HDF5 knows them with their sizes reversed.
    const shape = this.isMatlab ? [...(metadata.shape ?? [0])].reverse() : (metadata.shape ?? [0])
    if (count === 0 || attributes('MATLAB_empty')[0]) return null
    if (String(attributes('NAME')).startsWith('This is a netCDF dimension but not')) return null
    if ((type === Type.text && count > MOST_LABELS) || (type === Type.reference && !this.isMatlab))
      return null
    const header = this.headers.read(dataset)
    if (metadata.virtual_sources?.length || header.isExternal) return ELSEWHERE
    const plugIn = dataset.filters.find(({ id }) => id >= FIRST_PLUG_IN)
    if (plugIn)
      return new LeftOut(
        `is compressed with ${quoted(plugIn.name.split(/[:; ]/)[0])}. Convert the file with h5repack -f GZIP=4, or save it with gzip.`,
      )
    if (type === Type.text) return this.values.admit(dataset) ?? dataset.value
    if (type === Type.reference) {
      if (count > MOST_OBJECTS) throw tooManyObjects()
      const visitCell = (reference: unknown) =>
        this.visit(dataset.dereference(reference as Reference), depth + 1)
      return this.values.admit(dataset) ?? cellsOf([dataset.value].flat().map(visitCell), shape)
    }
    const isText = attributes('MATLAB_class')[0] === 'char'
    if (isText && !couldNameColumns(shape)) return ''
    if (dimensionsOf(shape) > (type === Type.compound || isText ? 2 : 3)) return tooManyDimensions(shape)
    if (type === Type.compound) return this.fieldsOf(dataset, shape, header)
    const numbers = this.numbersOf(dataset, shape, header, attributes)
    return isText && numbers instanceof NumberArray ? textsOf(numbers.read(), shape[0]) : numbers
  }

  private numbersOf(
    dataset: Dataset,
    shape: number[],
    header: DatasetHeader,
    attributes: Attributes,
  ): NumberArray | LeftOut {
    const { size, total_size: count, littleEndian } = dataset.metadata
    const decode = decoderOf(dataset.metadata, header.layouts[0])
    if (!decode) return OTHER_TYPE
    const fill = header.fill?.length === size ? decode(header.fill, 1, littleEndian, size)[0] : undefined
    const unpack = netCdfUnpacking(dataset, attributes, { fill, isNetCdf: this.isNetCdf })
    if (unpack instanceof LeftOut) return unpack
    const reader = dimensionsOf(shape) === 3 ? this.deepValues : this.values
    const bytes = reader.admit(dataset) ?? reader.readBytes(dataset)
    if (bytes instanceof LeftOut) return bytes
    const [unit, ...moreUnits] =
      ['units', 'unit', 'Units', 'Unit'].map(attributes).find(({ length }) => length > 0) ?? []
    const read = () => {
      const values = decode(bytes, count, true, size)
      for (let i = 0; i < count; i++) values[i] = unpack(values[i])
      return values
    }
    return new NumberArray(shape, read, {
      isColumnMajor: this.isMatlab,
      unit: typeof unit === 'string' && moreUnits.length === 0 ? unit : undefined,
    })
  }

  /** A table of records, as a vector for each field. */
  private fieldsOf(dataset: Dataset, shape: number[], { layouts }: DatasetHeader): unknown {
    const { size, total_size: records, compound_type } = dataset.metadata
    const members = compound_type?.members ?? []
    if (/^r(eal)?,i(mag)?$/.test(members.map(({ name }) => name).join())) return COMPLEX
    const bytes = this.values.admit(dataset) ?? this.values.readBytes(dataset)
    if (bytes instanceof LeftOut) return bytes
    // The library turns the bytes round only if all the fields are big-endian.
    const isTurnedRound = members.every(({ littleEndian }) => !littleEndian)
    return new Map(
      members.flatMap(({ name, offset, ...member }, m): [string, unknown][] => {
        const item = member.type === Type.array ? member.array_type! : member
        const [decode, count] = [decoderOf(item, layouts[m]), member.size / item.size]
        if ([Type.text, Type.reference].includes(item.type)) return []
        if (!decode || count > MOST_LABELS) return records * count > 1 ? [[name, OTHER_TYPE]] : []
        return counting(0, count - 1).map((i) => [
          count > 1 ? `${name}[${i + 1}]` : name,
          new NumberArray(shape, () =>
            decode(bytes.subarray(offset + i * item.size), records, isTurnedRound || item.littleEndian, size),
          ),
        ])
      }),
    )
  }
}
