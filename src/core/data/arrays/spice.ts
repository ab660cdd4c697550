// The raw files of SPICE 3 and its heirs: LTspice, QSPICE, ngspice and Xyce. A file is a row of plots, each with a
// header in text, and then its points in text or in binary.
import { counting, productOf } from '../../base'
import { checkSize, type RawTable } from '../assemble'
import { readNumbers } from '../binary/number-types'
import { MOST_TABLES } from '../found'
import { decode } from '../text'
import { damaged, Unreadable } from '../unreadable'
import { namesInWords, quoted } from '../wording'
import { withRoom } from '../with-room'
import { columnOf, tableOf } from './array-tables'
import { type Alias, computeAliases, type Trace } from './spice-aliases'

const FORMAT = 'SPICE raw'
const LINE_FEED = 0x0a
const LONGEST_LINE = 2 ** 16

/** LTspice writes its text in UTF-16, and the others with one byte for each letter. */
class Lines {
  at = 0
  private readonly letterBytes: number

  constructor(readonly bytes: Uint8Array) {
    if (bytes[0] === 0xff) this.at = 2
    this.letterBytes = bytes[this.at + 1] === 0 ? 2 : 1
  }

  get isWide(): boolean {
    return this.letterBytes === 2
  }

  /** The next line that is not blank, trimmed. One that the file ends in may have lost its last digits. */
  next(): string | undefined {
    const { bytes, letterBytes } = this
    for (let start = this.at, end = start; end < bytes.length; end += letterBytes) {
      if (bytes[end] !== LINE_FEED || (this.isWide && bytes[end + 1] !== 0)) continue
      if (end - start > LONGEST_LINE) throw damaged(FORMAT)
      const line = this.decode(bytes.subarray(start, end)).trim()
      this.at = start = end + letterBytes
      if (line) return line
    }
    this.at = bytes.length
  }

  private decode(line: Uint8Array): string {
    const isAscii = line.every((byte, i) => (i % this.letterBytes ? byte === 0 : byte < 0x80))
    if (!isAscii) return decode(line, this.isWide ? 'utf-16le' : undefined).text
    return (Reflect.apply(String.fromCharCode, null, line) as string).replaceAll('\0', '')
  }
}

interface Header {
  name: string
  flags: string[]
  /** 0 if the simulation was stopped before it could write the count. */
  points: number
  /** ngspice pads a shorter vector with zeros, and states its true `length`. */
  variables: { name: string; type: string; length?: number }[]
  aliases: Alias[]
  isBinary: boolean
  isLtspice: boolean
  isQspice: boolean
  /** LTspice counts time from the start of saving. */
  timeOffset: number
}

function readHeader(lines: Lines): Header | undefined {
  const fields = new Map<string, string>()
  const variables: Header['variables'] = []
  const aliases: Alias[] = []
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const [, key, value] = /^([a-z][a-z. ]*):\s*(.*)/i.exec(line) ?? []
    if (key === 'Binary' || key === 'Values') {
      const points = Number(fields.get('No. Points') || 0)
      if (
        variables.length === 0 ||
        variables.length !== Number(fields.get('No. Variables')) ||
        !Number.isInteger(points) ||
        points < 0
      )
        throw damaged(FORMAT)
      checkSize(0, variables.length, 'Save only the traces that you need, with .save.')
      const command = fields.get('Command') ?? ''
      return {
        name: (fields.get('Plotname') ?? '').replace(/\s+/g, ' '),
        flags: (fields.get('Flags') ?? '').toLowerCase().split(/\s+/),
        points,
        variables,
        aliases,
        isBinary: key === 'Binary',
        isLtspice: lines.isWide || /ltspice|switchercad/i.test(command),
        isQspice: /qspice/i.test(command),
        timeOffset: Number(fields.get('Offset')) || 0,
      }
    }
    if (key) fields.set(key, value)
    const [, alias, formula] = /^\.alias\s+(\S+)\s+(.*)/i.exec(line) ?? []
    if (alias) aliases.push({ name: alias, formula })
    const [number, name, type = ''] = (key ? (key === 'Variables' ? value : '') : line).split(/\s+/)
    const sizes = /\sdims=([\d,]+)/.exec(line)?.[1].split(',')
    if (fields.has('Variables') && number === String(variables.length) && name)
      variables.push({ name, type, length: sizes && productOf(sizes.map(Number)) })
  }
  if (fields.has('Variables')) throw damaged(FORMAT)
}

function readText(lines: Lines, { points, variables }: Header): Float64Array[] {
  const width = variables.length
  let values = new Float64Array(0)
  let [count, isNumbered] = [0, false]
  while (points === 0 || count < points * width) {
    const before = lines.at
    const line = lines.next()
    if (line === undefined) break
    if (/^(Title|Plotname):/.test(line)) {
      lines.at = before
      break
    }
    for (const word of line.replace(/,\s*\S+/g, '').split(/\s+/)) {
      // Each point opens with its number.
      const opensPoint: boolean = count % width === 0 && !isNumbered
      if (opensPoint ? !/^\d+$/.test(word) : Number.isNaN(Number(word)) && !/nan|inf|#/i.test(word))
        throw damaged(FORMAT)
      isNumbered = opensPoint
      if (!opensPoint) (values = withRoom(values, count + 1))[count++] = Number(word)
    }
  }
  return variables.map((_, v) =>
    new Float64Array(Math.floor(count / width)).map((_, point) => values[point * width + v]),
  )
}

function readBinary(lines: Lines, { points, variables, flags, isLtspice, isQspice }: Header): Float64Array[] {
  const bytes = lines.bytes.subarray(lines.at)
  // LTspice keeps only the first variable as a double, unless it is told otherwise.
  const hasSingles = isLtspice && !flags.includes('double') && bytes.length !== points * variables.length * 8
  const size = flags.includes('complex') ? 16 : hasSingles ? 4 : 8
  // QSPICE keeps the frequency of a complex plot real.
  const firstSize = isQspice ? 8 : Math.max(8, size)
  const pointBytes = firstSize + (variables.length - 1) * size
  const count = Math.min(points || Infinity, Math.floor(bytes.length / pointBytes))
  const isByVariable = flags.includes('fastaccess')
  if (isByVariable && count !== points) throw damaged(FORMAT)
  lines.at += count < points ? bytes.length : count * pointBytes
  return variables.map((_, v) => {
    const [offset, own] = v === 0 ? [0, firstSize] : [firstSize + (v - 1) * size, size]
    return readNumbers(
      bytes.subarray(isByVariable ? offset * count : offset),
      own === 4 ? 'f4' : 'f8',
      count,
      true,
      isByVariable ? own : pointBytes,
    )
  })
}

/** The rows at which runs begin. The runs of a stepped or a nested sweep follow each other with no mark between them. */
function findRuns(axis: Float64Array): number[] {
  const direction = Math.sign(axis[1] - axis[0])
  const starts = [0]
  for (let row = 1; row < axis.length; row++) {
    if (axis[row] === axis[0] && axis[row - 1] !== axis[0]) starts.push(row)
    // What turns round is no axis, but a drive that the user has made the scale.
    else if (direction * (axis[row] - axis[row - 1]) < 0) return [0]
  }
  return starts
}

const UNITS = new Map(Object.entries({ time: 's', frequency: 'Hz', voltage: 'V' }))

const unitOfType = (type: string) => UNITS.get(type) ?? (type.endsWith('current') ? 'A' : null)

function tracesOf({ variables, isLtspice, timeOffset }: Header, values: Float64Array[]): Trace[] {
  // LTspice marks some points by the sign of their time.
  if (isLtspice && variables[0].type === 'time')
    values[0] = values[0].map((time) => Math.abs(time) + timeOffset)
  return variables.map(({ name, type, length = Infinity }, v) => ({
    name,
    values: values[v].fill(NaN, length),
    unit: v === 0 && /^time$/i.test(name) ? 's' : unitOfType(type),
  }))
}

function tablesOfPlot(name: string, traces: Trace[]): RawTable[] {
  const starts = findRuns(traces[0].values)
  // Xyce gives each step a plot of its own.
  const isStep = starts.length > 1 || name.startsWith('Step Analysis')
  return counting(1, Math.min(starts.length, MOST_TABLES + 1)).map((run) => {
    const columns = traces.map((trace) =>
      columnOf(trace.name, trace.values.subarray(starts[run - 1], starts[run]), trace.unit),
    )
    return { ...tableOf(starts.length > 1 ? `${name}, step ${run}` : name, columns), isStep }
  })
}

function readPlot(lines: Lines, header: Header, notes: Set<string>): RawTable[] {
  const { name, flags, points, isBinary } = header
  if (flags.includes('unpadded'))
    throw new Unreadable(
      'holds vectors of several lengths. In ngspice, write it again after "unset nopadding".',
    )
  const values = (isBinary ? readBinary : readText)(lines, header)
  const count = values[0].length
  if (flags.includes('complex')) {
    notes.add(`${quoted(name)} is left out: it holds complex numbers. A loop needs a transient analysis.`)
    return []
  }
  if (count !== points)
    notes.add(
      `${quoted(name)} ends after ${count}${points > 0 ? ` of its ${points} points` : ' points, and states no count of them'}, as it does when a simulation is stopped.`,
    )
  if (count === 0) return []
  const traces = tracesOf(header, values)
  const { computed, leftOut } = computeAliases(header.aliases, traces)
  if (leftOut.length > 0)
    notes.add(
      `${namesInWords(leftOut)} cannot be worked out here from the saved traces, and ${leftOut.length > 1 ? 'are' : 'is'} left out. Export what you need from QSPICE's waveform viewer as CSV.`,
    )
  return tablesOfPlot(name, [...traces, ...computed])
}

/** A table for each run, in the order of the file. */
export function readSpiceRaw(bytes: Uint8Array): { tables: RawTable[]; notes: string[] } {
  const lines = new Lines(bytes)
  const tables: RawTable[] = []
  const notes = new Set<string>()
  try {
    for (let header = readHeader(lines); header && tables.length <= MOST_TABLES; header = readHeader(lines))
      tables.push(...readPlot(lines, header, notes))
  } catch (error) {
    if (!(error instanceof Unreadable) || tables.length === 0) throw error
    // Nothing tells where the plot after an unreadable one begins.
    notes.add(
      `All after ${quoted(tables[tables.length - 1].name!)} is left out: from there on, it ${error.message}`,
    )
  }
  if (tables.length === 0)
    throw notes.size > 0 ? new Unreadable(`has no plot that can be read. ${[...notes][0]}`) : damaged(FORMAT)
  return { tables, notes: [...notes] }
}
