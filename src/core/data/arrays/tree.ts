// MATLAB, HDF5, TDMS and JSON files all hold a tree of named things. Their readers give that tree, made of Maps or
// objects, lists, numbers, texts and the two classes here, and this finds the vectors and matrices in it.
import { counting, groupBy, isRecord, productOf } from '../../base'
import { checkSize, type RawTable } from '../assemble'
import { MOST_TABLES } from '../found'
import { Unreadable } from '../unreadable'
import { namesInWords, quoted } from '../wording'
import type { Moment } from './waveforms'

export interface ArrayFile {
  tree: unknown
  /** Those that the reader has put together itself, since it knows when each value was taken. */
  tables?: RawTable[]
  /** What the reader cut or is unsure of, in sentences. */
  doubts?: string[]
}

export class NumberArray {
  constructor(
    readonly shape: number[],
    /** Called only for an array that is used, and once its size has been checked. */
    readonly read: () => Float64Array,
    readonly details: {
      isColumnMajor?: boolean
      unit?: string
      /** For times: the moment from which they count, if the file gives one. */
      date?: Moment
      columnNames?: string[]
      columnUnits?: string[]
    } = {},
  ) {}
}

export const vectorOf = (values: Float64Array, unit?: string) =>
  new NumberArray([values.length], () => values, { unit })

/** Something that holds numbers and cannot be read. `reason` is the rest of a sentence, and then the remedy. */
export class LeftOut {
  constructor(readonly reason: string) {}
}

export const COMPLEX = new LeftOut('holds complex numbers. Save their real and imaginary parts apart.')

export const tooManyDimensions = (shape: number[]) =>
  new LeftOut(`has the shape (${shape.join(', ')}). Reshape it to rows of samples.`)

/** One sentence for each reason. */
export function describeLeftOut(leftOut: [string, string][]): string[] {
  return groupBy(leftOut, ([, reason]) => reason).map(([[path, reason], ...others]) => {
    const likewise = others.length > 0 ? `, like ${namesInWords(others.map(([other]) => other))}` : ''
    return `${path ? quoted(path) : 'An array'} is left out${likewise}: it ${reason}`
  })
}

export interface FoundArray {
  /** Arrays that were saved together have the same. '' at the top of the file. */
  group: string
  name: string
  /** The name with all that leads to it. */
  path: string
  /** With one to three sizes, none of them 1. */
  array: NumberArray
}

type Place = Omit<FoundArray, 'array'>

export const DEEPEST = 32
export const tooDeep = () =>
  new Unreadable(`is nested more than ${DEEPEST} deep. Save the arrays that you need by themselves.`)

const isGroup = (node: unknown): node is object =>
  isRecord(node) && !(node instanceof NumberArray || node instanceof LeftOut)
const entriesOf = (group: object): [string, unknown][] =>
  group instanceof Map ? [...group] : Object.entries(group)
const isText = (node: unknown) => typeof node === 'string'

/** The number that a node holds, NaN if it holds none, and nothing if it holds more than one. */
function scalarOf(node: unknown): number | undefined {
  if (node instanceof NumberArray) return productOf(node.shape) > 1 ? undefined : (node.read().at(0) ?? NaN)
  if (isText(node)) return /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(node) ? Number(node) : NaN
  if (node === null || node === undefined) return NaN
  return typeof node === 'object' ? undefined : Number(node)
}

const isScalar = (node: unknown) =>
  node instanceof NumberArray ? productOf(node.shape) <= 1 : scalarOf(node) !== undefined
const isRow = (node: unknown): node is unknown[] => Array.isArray(node) && node.every(isScalar)
const isNames = (node: unknown): node is string[] =>
  Array.isArray(node) && node.length > 1 && node.every((item) => isText(item) && Number.isNaN(scalarOf(item)))

/** A list of rows. The first may hold the names. */
function matrixOf(list: unknown[][]): NumberArray {
  const hasNames = isNames(list[0]) && !isNames(list[1])
  const rows = hasNames ? list.slice(1) : list
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0)
  function read(): Float64Array {
    const values = new Float64Array(rows.length * width).fill(NaN)
    rows.forEach((row, r) => row.forEach((cell, c) => (values[r * width + c] = scalarOf(cell)!)))
    return values
  }
  return new NumberArray([rows.length, width], read, {
    columnNames: hasNames ? (list[0] as string[]) : undefined,
  })
}

/** Lists of numbers in three levels, if those of each level are equally long. */
function deepArrayOf(list: unknown[]): NumberArray | undefined {
  const shape = [list.length]
  let items = list
  while (shape.length < 3) {
    const size = Array.isArray(items[0]) ? items[0].length : 0
    if (size < 2 || !items.every((item) => Array.isArray(item) && item.length === size)) return undefined
    shape.push(size)
    items = items.flat()
  }
  if (list.length < 2 || !items.every((item) => item === null || typeof item === 'number')) return undefined
  return new NumberArray(shape, () => Float64Array.from(items, (item) => scalarOf(item)!))
}

/** A list of records, as a list of values for each of their fields. */
function fieldsOf(records: object[]): Map<string, unknown[]> {
  const fields = new Map<string, unknown[]>()
  records.forEach((record, row) => {
    for (const [name, value] of entriesOf(record)) {
      if (!fields.has(name)) {
        checkSize(records.length, fields.size + 1)
        fields.set(name, new Array<unknown>(records.length).fill(null))
      }
      fields.get(name)![row] = value
    }
  })
  return fields
}

/** pandas writes a list as an object with the keys "0", "1", … */
function asList(node: unknown): unknown[] | undefined {
  if (Array.isArray(node)) return node
  const keys = isGroup(node) ? Object.keys(node) : []
  return keys.length > 1 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(node as object) : undefined
}

/** A list of texts beside a matrix may name its columns or give their units. Of several, the likest named is taken. */
function findLabels(
  siblings: [string, string[]][],
  name: string,
  shape: number[],
  key: RegExp,
): string[] | undefined {
  const fitting = siblings.filter(([own, texts]) => key.test(own) && shape.includes(texts.length))
  return (fitting.find(([own]) => own.split('_')[0] === name.split('_')[0]) ?? fitting.at(0))?.[1]
}

export function findArrays(root: unknown): {
  arrays: FoundArray[]
  leftOut: [path: string, reason: string][]
} {
  const arrays: FoundArray[] = []
  const leftOut: [string, string][] = []

  function add(array: NumberArray, place: Place, siblings: [string, string[]][]): void {
    const shape = array.shape.filter((size) => size !== 1)
    if (productOf(shape) < 2) return
    if (shape.length > 3) return void leftOut.push([place.path, tooManyDimensions(array.shape).reason])
    const labels = (key: RegExp) =>
      shape.length === 2 ? findLabels(siblings, place.name, shape, key) : undefined
    const { columnNames = labels(/^(?!.*unit).*(col|name|head|label|field|items|channel)/i) } = array.details
    arrays.push({
      ...place,
      array: new NumberArray(shape, array.read, {
        ...array.details,
        columnNames,
        columnUnits: labels(/unit/i),
      }),
    })
  }

  function visitGroup(group: object, { path }: Place, depth: number, areFields = false): void {
    const entries = entriesOf(group)
    const labels = entries.filter((entry): entry is [string, string[]] => !areFields && isNames(entry[1]))
    for (const [name, node] of entries)
      visit(node, { group: path, name, path: path ? `${path}/${name}` : name }, depth + 1, labels, areFields)
  }

  /** `isField` marks a list that was gathered from records, in which a long list is a sweep, and no row. */
  function visit(
    node: unknown,
    place: Place,
    depth: number,
    labels: [string, string[]][] = [],
    isField = false,
  ): void {
    if (depth > DEEPEST) throw tooDeep()
    if (node instanceof LeftOut) return void leftOut.push([place.path, node.reason])
    if (node instanceof NumberArray) return add(node, place, labels)
    const list = asList(node)
    if (!list) return isGroup(node) ? visitGroup(node, place, depth) : undefined
    if (list.every(isScalar)) {
      const values = Float64Array.from(list, (item) => scalarOf(item)!)
      return values.some(Number.isFinite) ? add(vectorOf(values), place, labels) : undefined
    }
    const present = list.filter((item) => item !== null)
    if (present.every((item) => isGroup(item) && !asList(item)))
      return visitGroup(fieldsOf(list.map((item) => item ?? {})), place, depth, true)
    if (
      list.every(isRow) &&
      list.every(({ length }) => length < list.length || (!isField && length === list[0].length))
    )
      return list.every(isNames) ? undefined : add(matrixOf(list), place, labels)
    const deep = deepArrayOf(list)
    if (deep) add(deep, place, labels)
    // Its items may also be sweeps, with a table for each.
    if (deep && list.length > MOST_TABLES) return
    // The first items of the lists V and I belong together, and so do the second.
    for (const i of counting(1, list.length))
      visit(
        list[i - 1],
        { group: `${place.group}[${i}]`, name: place.name, path: `${place.path}[${i}]` },
        depth + 1,
        labels,
      )
  }

  visit(root, { group: '', name: '', path: '' }, 0)
  return { arrays, leftOut }
}
