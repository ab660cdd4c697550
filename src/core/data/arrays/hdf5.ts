// HDF5 files, through the HDF Group's own library. netCDF 4 and MATLAB 7.3 files are among them.
import h5, { Dataset, Group, type Metadata, type Reference } from 'h5wasm'
import { counting, productOf } from '../../base'
import { getters, readNumbers } from '../binary/number-types'
import { isMat73 } from '../signatures'
import { checkUnpackedSize, damaged, Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { cellsOf, couldNameColumns, MATLAB_OBJECT, SPARSE, textsOf } from './matlab'
import { COMPLEX, DEEPEST, LeftOut, NumberArray, tooDeep } from './tree'

/** The arrays of the tree can be read only until `use` returns. */
export type Hdf5Reader = <T>(bytes: Uint8Array, use: (tree: unknown) => T) => T

type Library = Awaited<typeof h5.ready>

const Type = { integer: 0, float: 1, text: 3, compound: 6, reference: 7, enum: 8, array: 10 }
/** The library's own filters have numbers below this. Others need a plug-in. */
const FIRST_PLUG_IN = 256
const MOST_OBJECTS = 50_000
const MOST_LABELS = 1000
const OTHER_TYPE = new LeftOut('is of a type that cannot be read here. Save it as plain integers or floats.')

const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare

function numberTypeOf({ type, size, signed }: Metadata): string | undefined {
  const code =
    type === Type.float
      ? `f${size}`
      : type === Type.integer || type === Type.enum
        ? `${signed ? 'i' : 'u'}${size}`
        : ''
  return getters[code] && code
}

/** The first of these attributes that holds a single value. */
function attributeOf({ attrs }: Dataset | Group, ...names: string[]): unknown {
  const found = names.filter((name) => Object.hasOwn(attrs, name)).map((name) => attrs[name])
  return [found.find(({ metadata }) => metadata.total_size === 1)?.json_value].flat()[0]
}

class Walk {
  private objects = 0
  private unpackedBytes = 0
  /** Links can lead to a group twice, or in a circle. */
  private readonly visited = new Set<string>()

  constructor(
    private readonly library: Library,
    private readonly isMatlab: boolean,
  ) {}

  visit(entity: unknown, depth: number): unknown {
    if (depth > DEEPEST) throw tooDeep()
    if (++this.objects > MOST_OBJECTS)
      throw new Unreadable(`holds over ${MOST_OBJECTS} objects. Save the readings as a few long arrays.`)
    if (!(entity instanceof Dataset || entity instanceof Group)) return null
    if (this.isMatlab && attributeOf(entity, 'MATLAB_sparse') !== undefined) return SPARSE
    if (this.isMatlab && attributeOf(entity, 'MATLAB_object_decode') !== undefined) return MATLAB_OBJECT
    return entity instanceof Group ? this.visitGroup(entity, depth) : this.visitDataset(entity, depth)
  }

  private visitGroup(group: Group, depth: number): unknown {
    const address = group.create_reference().ref_data.join()
    if (this.visited.has(address)) return null
    this.visited.add(address)
    // MATLAB keeps the contents of cells in "#refs#", PyTables its indices in "_i_…", and pandas the row numbers in "axis1".
    const isHidden = (name: string) =>
      (this.isMatlab && name.startsWith('#')) ||
      name.startsWith('_i_') ||
      (name === 'axis1' && attributeOf(group, 'pandas_type') !== undefined)
    const names = group
      .keys()
      .filter((name) => !isHidden(name))
      .sort(inNaturalOrder)
    return new Map(names.map((name) => [name, this.visit(group.get(name), depth + 1)]))
  }

  private visitDataset(dataset: Dataset, depth: number): unknown {
    const { metadata } = dataset
    // MATLAB's arrays lie column by column, so HDF5 knows them with their sizes reversed.
    const shape = this.isMatlab ? [...(metadata.shape ?? [0])].reverse() : (metadata.shape ?? [0])
    const count = productOf(shape)
    if (count === 0 || attributeOf(dataset, 'MATLAB_empty')) return null
    if (String(attributeOf(dataset, 'NAME')).startsWith('This is a netCDF dimension but not')) return null
    if (metadata.virtual_sources?.length) return new LeftOut('only points to other files. Open those.')
    const plugIn = dataset.filters.find(({ id }) => id >= FIRST_PLUG_IN)
    if (plugIn)
      return new LeftOut(
        `is compressed with ${quoted(plugIn.name.split(/[:; ]/)[0])}. Convert the file with h5repack -f GZIP=4, or save it with gzip.`,
      )
    if (metadata.type === Type.text) return count <= MOST_LABELS ? this.readWhole(dataset) : null
    if (metadata.type === Type.reference) {
      if (!this.isMatlab) return null
      const references = [this.readWhole(dataset)].flat() as Reference[]
      return cellsOf(
        references.map((reference) => this.visit(dataset.dereference(reference), depth + 1)),
        shape,
      )
    }
    if (metadata.type === Type.compound) return this.fieldsOf(dataset, shape)
    const numbers = this.numbersOf(dataset, shape)
    if (attributeOf(dataset, 'MATLAB_class') !== 'char') return numbers
    return couldNameColumns(shape) && numbers instanceof NumberArray ? textsOf(numbers.read(), shape[0]) : ''
  }

  private numbersOf(dataset: Dataset, shape: number[]): NumberArray | LeftOut {
    const type = numberTypeOf(dataset.metadata)
    if (!type) return OTHER_TYPE
    const [unit, fill, scale, offset] = [
      ['units', 'unit', 'Units', 'Unit'],
      ['_FillValue', 'missing_value'],
      ['scale_factor'],
      ['add_offset'],
    ].map((names) => attributeOf(dataset, ...names))
    const readBytes = this.prepareReading(dataset)
    function read(): Float64Array {
      const stored = readNumbers(readBytes(), type!, productOf(shape), true)
      if ((fill ?? scale ?? offset) === undefined) return stored
      return stored.map((value) => (value === fill ? NaN : value * Number(scale ?? 1) + Number(offset ?? 0)))
    }
    return new NumberArray(shape, read, {
      isColumnMajor: this.isMatlab,
      unit: typeof unit === 'string' ? unit : undefined,
    })
  }

  /** A table of records, as a vector for each field. */
  private fieldsOf(dataset: Dataset, shape: number[]): unknown {
    const { size, compound_type } = dataset.metadata
    const members = compound_type?.members ?? []
    if (/^r(eal)?,i(mag)?$/.test(members.map(({ name }) => name).join())) return COMPLEX
    const readBytes = this.prepareReading(dataset)
    // The library turns the bytes round only if all the fields are big-endian.
    const isTurnedRound = members.every(({ littleEndian }) => !littleEndian)
    let bytes: Uint8Array | undefined
    return new Map(
      members.flatMap(({ name, offset, ...member }) => {
        const item = member.type === Type.array ? member.array_type! : member
        const [type, count] = [numberTypeOf(item), member.size / item.size]
        if (!type || count > MOST_LABELS) return []
        return counting(0, count - 1).map((i): [string, NumberArray] => [
          count > 1 ? `${name}[${i + 1}]` : name,
          new NumberArray(shape, () =>
            readNumbers(
              (bytes ??= readBytes()).subarray(offset + i * item.size),
              type,
              productOf(shape),
              isTurnedRound || item.littleEndian,
              size,
            ),
          ),
        ])
      }),
    )
  }

  /** Counts a dataset against the limit. One of three dimensions, such as a stack of pictures, is never read. */
  private count({ metadata }: Dataset): number {
    const shape = metadata.shape ?? []
    const bytes = productOf(shape) * metadata.size
    if (shape.filter((size) => size > 1).length <= 2 || metadata.type === Type.reference)
      checkUnpackedSize((this.unpackedBytes += bytes))
    // A chunk is unpacked whole, and can be larger than its dataset.
    checkUnpackedSize(productOf(metadata.chunks ?? []) * metadata.size)
    return bytes
  }

  private readWhole(dataset: Dataset): unknown {
    this.count(dataset)
    return dataset.value
  }

  /** As bytes, since the library's own reading makes an object of each record, and knows no 16-bit floats. */
  private prepareReading(dataset: Dataset): () => Uint8Array {
    const [size, { library }] = [this.count(dataset), this]
    return () => {
      const address = library._malloc(size)
      try {
        if (
          address === 0 ||
          library.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(address)) < 0
        )
          throw damaged('HDF5')
        return library.HEAPU8.slice(address, address + size)
      } finally {
        library._free(address)
      }
    }
  }
}

export async function startHdf5Reader(): Promise<Hdf5Reader> {
  const library = await h5.ready
  // Otherwise it prints its errors, and goes on with whatever was in memory.
  library.activate_throwing_error_handler()
  let opened = 0
  return (bytes, use) => {
    // The library has a file system of its own, in memory, so a link in the file can reach nothing else.
    const name = `/file${++opened}`

    library.FS.writeFile(name, bytes)
    try {
      const file = new h5.File(name, 'r')
      const result = use(new Walk(library, isMat73(bytes)).visit(file, 0))
      file.close()
      return result
    } catch (error) {
      throw error instanceof Unreadable ? error : damaged(isMat73(bytes) ? 'MATLAB' : 'HDF5')
    } finally {
      // Emptied first, since the library holds on to a file that it failed to read.
      library.FS.truncate(name, 0)
      library.FS.unlink(name)
    }
  }
}
