import { loadReaderFor } from '../../src/core/data/on-demand'
import { zipSync } from 'fflate'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../../src/core/base/input-error'
import { decimals, separators } from '../../src/core/data/import-settings'
import { readFile } from '../../src/core/data/read'
import { fixture, ltspiceRaw, spiceText, tdmsSamples, tdmsWaveforms } from './format-files'
import { npy } from './npy-file'
import { numbers } from './reading'

const RUNS = { seed: 1, numRuns: 1500 }

const piece = fc.constantFrom(
  ...'1|2.5|-3e2|x|V|nan|2024-03-01|,|;|\t| |\n|\n|\n|\r|"|#|(s)|--|sep='.split('|'),
)
const array = npy("[('a', '<f4'), ('b', '<i2', (2,))]", '3,', new Uint8Array(24))
const anyBytes = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.array(piece, { maxLength: 80, size: 'max' }).map((all) => Buffer.from(all.join(''))),
  },
  fc
    .tuple(fc.constantFrom('', 'PK\x03\x04', '\xd0\xcf\x11\xe0', '\x93NUMPY', '\xff\xfe'), fc.uint8Array())
    .map(([opening, rest]) => Buffer.concat([Buffer.from(opening, 'latin1'), rest])),
  fc
    .tuple(fc.nat(array.length - 1), fc.nat(127))
    .map(([at, byte]) => Buffer.from(array).fill(byte, at, at + 1)),
)
const line = fc.integer({ min: 1, max: 9 })
const anySettings = fc.record(
  {
    table: line,
    firstLine: line,
    lastLine: line,
    headerLine: fc.nat(5),
    separator: fc.constantFrom(...separators),
    decimal: fc.constantFrom(...decimals),
  },
  { requiredKeys: [] },
)

function givesTablesOrInputError(bytes, settings = {}) {
  try {
    return readFile(bytes, 'data', settings).tables.every(
      ({ rows, columns, values }) =>
        rows > 0 && new Set(columns).size === values.length && values.every(({ length }) => length === rows),
    )
  } catch (error) {
    if (error instanceof InputError) return true
    throw error
  }
}

test('any bytes give whole tables or an InputError', () => {
  fc.assert(fc.property(anyBytes, fc.oneof(fc.constant({}), anySettings), givesTablesOrInputError), RUNS)
})

test.each([
  ...['level4.mat', 'matrix.mat', 'structs.mat', 'v73.mat', 'nested.raw', 'nested-text.raw'].map((name) => [
    name,
    fixture(name),
  ]),
  ...['bits-earliest.h5', 'segments.h5', 'swmr-open.h5', 'qspice_ac.qraw', 'short_last_chunk.tdms'].map(
    (name) => [name, fixture(name)],
  ),
  ['QSPICE aliases', Buffer.from(spiceText('.alias I(R1) (0.5mho*V(a,b))\n', 'V(b) voltage dims=1'))],
  ...Object.entries(tdmsSamples).map(([name, bytes]) => [`TDMS, ${name}`, bytes]),
  ...['', 'fastaccess', 'text'].map((form) => [`LTspice ${form}`, ltspiceRaw(form)]),
  [
    'JSON',
    Buffer.from(
      '{"a":[{"V":[1,2,3],"I":[4,NaN,6]},{"V":[1,2],"I":[3,4]}],"columns":["x","y"],"b":[[1,2],[3,4],[5,6]]}',
    ),
  ],
])('%s, cut or altered, gives whole tables or an InputError', async (_, whole) => {
  await loadReaderFor(whole)
  // The extreme bytes make sizes and counts of billions, which no reader may believe.
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x39, 0x7f, 0xff), fc.nat(255))
  const change = fc.tuple(fc.nat(whole.length - 1), byte, fc.constantFrom(1, 1, 4))
  const property = fc.property(
    fc.array(change, { maxLength: 3 }),
    fc.option(fc.nat(whole.length), { freq: 2 }),
    (changes, end) => {
      const bytes = Buffer.from(whole)
      for (const [at, value, count] of changes) bytes.fill(value, at, Math.min(at + count, bytes.length))
      return givesTablesOrInputError(bytes.subarray(0, end ?? undefined))
    },
  )
  fc.assert(property, { ...RUNS, numRuns: 400 })
})

test('no flipped bit changes a value in an archive', () => {
  const values = [1.5, -2, 3.25, 4]
  const archives = ([0, 6] as const).map((level) =>
    zipSync({ 'x.npy': npy("'<f8'", '4,', Float64Array.from(values)) }, { level, mtime: '2024-03-01' }),
  )
  const property = fc.property(fc.constantFrom(...archives), fc.nat(), fc.nat(7), (whole, place, bit) => {
    const bytes = Buffer.from(whole)
    bytes[4 + (place % (bytes.length - 4))] ^= 1 << bit
    try {
      expect(numbers(bytes)).toEqual({ column1: values })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  })
  fc.assert(property, RUNS)
})

test('waveforms that each record the time agree with the time column, whatever their starts and rates', () => {
  const timing = fc.record({
    step: fc.constantFrom(0.1, 0.2, 0.25, 0.3),
    offset: fc.nat(20).map((k) => k / 40),
    late: fc.nat(20).map((k) => k / 40),
    count: fc.integer({ min: 40, max: 60 }),
  })
  const property = fc.property(timing, timing, fc.constantFrom('g/b', 'h/b'), (a, b, path) => {
    const earliest = Math.min(a.late, b.late)
    const [first, second] = [a, b].map((own) => ({
      ...own,
      values: Array.from({ length: own.count }, (_, k) => own.late - earliest + own.offset + k * own.step),
    }))
    const { time, ...signals } = numbers(tdmsWaveforms({ 'g/a': first, [path]: second }))
    expect(Object.values(signals)).toEqual([first, second].map(() => time.map((t) => expect.closeTo(t, 9))))
    // Nothing that both cover is lost.
    const step = Math.max(a.step, b.step)
    expect(time[0] - step).toBeLessThan(Math.max(first.values[0], second.values[0]) - 1e-9)
    expect(time.at(-1) + step).toBeGreaterThan(Math.min(first.values.at(-1), second.values.at(-1)) + 1e-9)
  })
  fc.assert(property, { ...RUNS, numRuns: 300 })
})

test('a table comes back exactly, however it is written', () => {
  // Within this range no value is a customary marker.
  const value = fc
    .oneof(fc.double({ min: -98, max: 98, noNaN: true }), fc.integer({ min: -98, max: 98 }))
    .map((x) => x + 0)
  const property = fc.property(
    fc.array(fc.tuple(value, value), { minLength: 2 }),
    fc.constantFrom([',', '.'], [', ', '.'], [';', ','], [';', '.'], ['\t', ','], ['\t', '.'], ['  ', '.']),
    fc.constantFrom('', 'Run 7\n\n', '# gain 2.5, 300 K\n', 'Points: 12\nRate = 0.5\n'),
    fc.constantFrom('', '\nEnd of data\n', 'Elapsed: 12 s\n'),
    (rows, [separator, decimal], preamble, footer) => {
      const lines = [['x', 'y'], ...rows].map((row) => `${row.join(separator).replaceAll('.', decimal)}\n`)
      expect(numbers(preamble + lines.join('') + footer)).toEqual({
        x: rows.map(([x]) => x),
        y: rows.map(([, y]) => y),
      })
    },
  )
  fc.assert(property, RUNS)
})
