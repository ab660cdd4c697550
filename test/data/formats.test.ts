import { zipSync, zlibSync } from 'fflate'
import { beforeAll, describe, expect, test } from 'vitest'
import { loadReaderFor } from '../../src/core/data/on-demand'
import { readTables } from '../../src/core/data/read'
import { fixture, ltspiceRaw, spiceText, tdmsSamples, tdmsSegment, words } from './format-files'
import { npy } from './npy-file'
import { I, inspect, numbers, read, V } from './reading'

beforeAll(() => loadReaderFor(fixture('groups.h5')))

const doubled = (values) => values.map((value) => 2 * value)
const allTables = (contents, settings = undefined) =>
  readTables(Buffer.from(contents), 'data', settings, true).map(({ values }) =>
    values.map((column) => [...column]),
  )
const unitsOf = (contents) => read(contents, { table: 1 }).details.map(({ unit }) => unit)

describe('MATLAB', () => {
  test.each(['level4.mat', 'vectors.mat'])('%s: vectors of one length form a table', (name) => {
    expect(numbers(fixture(name))).toEqual({ V, I })
  })

  test('what cannot be read is named', () => {
    expect(inspect(fixture('vectors.mat')).notes).toEqual([
      expect.stringMatching(/^"z" is left out: it holds complex numbers/),
      expect.stringMatching(/^"cube" is left out: it is in table 2/),
    ])
  })

  test('a matrix takes its names from a cell beside it, and can be transposed or cut', () => {
    expect(numbers(fixture('matrix.mat'))).toEqual({ Voltage: V, Current: I })
    expect(allTables(fixture('matrix.mat'), { transpose: true })).toEqual([V.map((v, k) => [v, I[k]])])
    expect(numbers(fixture('matrix.mat'), { firstLine: 2, lastLine: 3 }).Voltage).toEqual([0.5, 1.25])
  })

  test('arrays of structs, and the cells of version 7.3, are cycles', () => {
    expect(allTables(fixture('structs.mat'))).toEqual([
      [V, I],
      [V, doubled(I)],
    ])
    expect(allTables(fixture('v73.mat'))).toEqual([
      [V, I],
      [doubled(V), doubled(I)],
    ])
  })

  const compressed = (inner) => {
    const packed = zlibSync(inner)
    return Buffer.concat([fixture('vectors.mat').subarray(0, 128), words(15, packed.length), packed])
  }

  test('compressed contents are held to the size that they state, and to their checksum', () => {
    expect(() => read(compressed(words(14, 2 ** 29)))).toThrow(/unpacks to more than the limit of 256 MB/)
    expect(() => read(compressed(Buffer.concat([words(14, 64), Buffer.alloc(2 ** 22)])))).toThrow(/damaged/)
    const altered = Buffer.from(fixture('structs.mat'))
    altered[altered.length - 1]++
    expect(() => read(altered)).toThrow(/damaged or incomplete MATLAB file/)
  })
})

describe('HDF5', () => {
  test('groups are cycles in their natural order, with the time above them, despite links in a circle', () => {
    const time = [0, 1, 2, 3, 4, 5, 6, 7]
    expect(allTables(fixture('groups.h5'))).toEqual([
      [time, I, V],
      [time, doubled(I), V],
    ])
    expect(unitsOf(fixture('groups.h5'))).toEqual(['ms', null, null])
    expect(inspect(fixture('groups.h5')).notes[0]).toMatch(
      /"packed" is left out: it is compressed with "lzf"/,
    )
  })

  test('records with both byte orders', () => {
    expect(numbers(fixture('records.h5'))).toEqual({ V, I })
  })

  test('a small file that unpacks to 512 MB is refused, and so is a cut one', () => {
    expect(() => read(fixture('vast.h5'))).toThrow(/unpacks to more than the limit of 256 MB/)
    expect(() => read(fixture('groups.h5').subarray(0, 3000))).toThrow(/damaged or incomplete HDF5 file/)
  })
})

describe('TDMS', () => {
  test('one segment', () => {
    expect(inspect(fixture('loop.tdms')).tables).toMatchObject([
      {
        rows: 81,
        columns: [
          { name: 'V', min: -1, max: 1 },
          { name: 'I', min: -0.8, max: 0.8 },
        ],
      },
    ])
  })

  test('segments that repeat, change and leave out their metadata, with the timing of a waveform', () => {
    expect(numbers(tdmsSamples.incremental)).toEqual({
      time: [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5],
      "Dr. T's": [1, 2, 3, 4, 5, 6, 7],
      I: [-1, -2, -3, -4, -5, -6, -7],
    })
    expect(unitsOf(tdmsSamples.incremental)).toEqual(['s', 'V', null])
  })

  test('interleaved and big-endian', () => {
    expect(numbers(tdmsSamples.interleaved)).toEqual({ a: [1, 2, 3], b: [0.5, 1.5, 2.5] })
  })

  test("DAQmx's raw numbers go through their scales", () => {
    // 1 + 2x + 3x², and then half of that less 1.
    expect(numbers(tdmsSamples.daqmx)).toEqual({ ai0: [2, 7.5, 0], ai1: [10, 20, 30] })
  })

  test('a scale that cannot be applied leaves its channel out', () => {
    const properties = { 'NI_Scale[0]_Scale_Type': 'Thermocouple' }
    const bytes = tdmsSegment([{ path: "/'g'/'T'", type: 3, count: 2, properties }], words(1, 2))
    expect(() => read(bytes)).toThrow(/"g\/T" is left out: it is stored unscaled.*"Thermocouple"/)
  })

  test('a file that was cut short is read as far as it goes', () => {
    const cut = tdmsSamples.interleaved.subarray(0, -12)
    expect(numbers(cut)).toEqual({ a: [1, 2], b: [0.5, 1.5] })
    expect(inspect(cut).notes[0]).toMatch(/ends in the middle of a segment/)
  })
})

describe('SPICE raw', () => {
  test.each(['nested.raw', 'nested-text.raw'])(
    "%s: ngspice's divider follows Ohm's law in each run",
    (name) => {
      const runs = allTables(fixture(name))
      expect(runs).toHaveLength(3)
      runs.forEach(([drive, out, current], low) => {
        expect(drive).toEqual([-1, -0.5, 0, 0.5, 1])
        expect(out).toEqual(drive.map((v) => expect.closeTo((3 * v + low) / 4, 12)))
        expect(current).toEqual(drive.map((v) => expect.closeTo((low - v) / 4000, 15)))
      })
      expect(unitsOf(fixture(name))).toEqual(['V', 'V', 'A'])
    },
  )

  test.each(['', 'double', 'fastaccess', 'text'])('LTspice, stepped, in UTF-16: %s', (form) => {
    expect(allTables(ltspiceRaw(form))).toEqual([
      [
        [2, 2.5, 3],
        [1, 2, 3],
      ],
      [
        [2, 3],
        [4, 5],
      ],
    ])
  })

  const xyce = (step, flags = 'real') =>
    `Plotname: Step Analysis: Step ${step} of 2\nFlags: ${flags}\nNo. Variables: 2\nNo. Points: 2   \nVariables:\n\t0\tTIME\ttime\n\t1\tV1#branch\tcurrent\nValues:\n0\t0\n\t${step}\n\n1\t1e-3\n\t-${step}\n\n`

  test('Xyce writes a plot for each step', () => {
    expect(allTables(`Title: x\n${xyce(1)}${xyce(2)}`).map(([, current]) => current)).toEqual([
      [1, -1],
      [2, -2],
    ])
  })

  test("QSPICE's aliases are worked out, and its AC analysis is refused as complex", () => {
    const { 'V(mid)': voltage, 'I(R1)': current } = numbers(fixture('qspice_alias.qraw'))
    expect(current).toHaveLength(400)
    expect(current).toEqual(voltage.map((v) => 0.001 * v))
    expect(unitsOf(fixture('qspice_alias.qraw'))).toEqual(['s', 'V', 'V', 'A'])
    expect(() => read(fixture('qspice_ac.qraw'))).toThrow(
      /can be read. "AC Analysis" is left out: it holds complex/,
    )
  })

  test('an alias may lie between any two nodes, and one that cannot be worked out is named', () => {
    const formulas = ['(0.5mho*V(a,b))', '(2e-1mho*V(0,A))', '(1mho*V(unsaved,0))', '(V(a)*V(b))']
    const text = spiceText(formulas.map((formula, k) => `.alias I(R${k}) ${formula}\n`).join(''))
    expect(numbers(text)).toMatchObject({ 'I(R0)': [1.5, 4], 'I(R1)': [-0.8, -1.6] })
    expect(inspect(text).notes).toEqual([
      expect.stringMatching(/^"I\(R2\)" and "I\(R3\)" cannot be worked out/),
    ])
  })

  test("the zeros that pad ngspice's shorter vectors are no values", () => {
    expect(numbers(spiceText('', 'V(b) voltage dims=1'))['V(b)']).toEqual([1, NaN])
  })

  test('a plot that cannot be read does not cost those before it', () => {
    const text = spiceText() + spiceText().replace('real', 'real unpadded')
    expect(numbers(text)['V(a)']).toEqual([4, 8])
    expect(inspect(text).notes).toEqual([
      expect.stringMatching(/^All after "Transient Analysis" is left out.*nopadding/),
    ])
  })

  test('a stopped simulation and an AC analysis are named', () => {
    expect(inspect(ltspiceRaw('').subarray(0, -5)).notes[0]).toMatch(/ends after 4 of its 5 points/)
    expect(() => read(`Title: x\n${xyce(1, 'complex')}`)).toThrow(/complex numbers/)
  })
})

describe('JSON', () => {
  const records = V.map((v, k) => ({ V: v, I: I[k], note: 'ok' }))
  const rows = V.map((v, k) => [v, I[k]])

  test.each([
    ['columns', { gain: 2, kelvin: [4, 77, 300, 350], data: { V, I } }],
    ['records', records],
    ['columns of pandas', { V: { ...V }, I: { ...I } }],
    ['records by index', { ...records }],
    ['rows with their names beside them', { columns: ['V', 'I'], data: rows }],
    ['rows under their names', [['V', 'I'], ...rows]],
    ['numbers as text', { V: V.map(String), I }],
  ])('%s', (_, value) => {
    expect(numbers(JSON.stringify(value, null, 1))).toEqual({ V, I })
  })

  test("one record a line, and Python's NaN", () => {
    expect(numbers(records.map((record) => JSON.stringify(record)).join('\r\n'))).toEqual({ V, I })
    expect(numbers('{"x": [1, NaN, -Infinity, null, 2]}')).toEqual({ x: [1, NaN, NaN, NaN, 2] })
  })

  test('under a comment or in a fence', () => {
    for (const [above, below] of [
      ['// run 7', ''],
      ['```json', '```'],
    ])
      expect(numbers(`${above}\n${JSON.stringify({ V, I }, null, 1)}\n${below}`)).toEqual({ V, I })
  })

  test('nested rows, as they are or transposed', () => {
    expect(allTables(JSON.stringify({ data: rows }))).toEqual([[V, I]])
    expect(allTables(JSON.stringify([V, I]), { transpose: true })).toEqual([[V, I]])
  })

  test('sweeps of unequal length are never paired across', () => {
    const short = [V.slice(2), I.slice(2)]
    expect(
      allTables(
        JSON.stringify([
          { V: short[0], I: short[1] },
          { V, I },
        ]),
      ),
    ).toEqual([short, [V, I]])
    expect(allTables(JSON.stringify({ V: [V, short[0]], I: [I, short[1]] }))).toEqual([[V, I], short])
  })

  test('channels in groups of their own are one table', () => {
    expect(numbers(JSON.stringify({ one: { data: V }, two: { data: I } }))).toEqual({
      'one/data': V,
      'two/data': I,
    })
  })

  test('groups with times of their own are joined by them', () => {
    const joined = (t) =>
      read(JSON.stringify({ a: { t: [0, 1, 2, 3], V: [1, 2, 3, 4] }, b: { I: [5, 6, 7, 8], t } }))
    expect(joined([0, 1, 2, 3])).toMatchObject({ rows: 4, doubts: [] })
    const { columns, values, doubts } = joined([1, 2, 3, 4])
    expect(columns).toEqual(['a/t', 'a/V', 'b/t', 'b/I'])
    expect([[...values[1]], [...values[3]]]).toEqual([
      [2, 3, 4],
      [5, 6, 7],
    ])
    expect(doubts).toEqual([expect.stringMatching(/read at different times/)])
  })

  test('a mistake is refused with its line, and text that only opens with a bracket stays text', () => {
    expect(() => read('{"V": [1, 2],\n"I": [3, 4')).toThrow(/not valid JSON on line 2/)
    expect(() => read('{"V": [1, 2],\n"V": [3, 4]}')).toThrow(/"V" is repeated/)
    expect(() => read('{"V": [1,\n2]}\nsaved')).toThrow(/not valid JSON on line 3/)
    for (const opening of ['[Header]', '{"gain": 2}', "{'gain': True}"])
      expect(numbers(`${opening}\n\nx,y\n1,2\n3,4\n`)).toEqual({ x: [1, 3], y: [2, 4] })
  })
})

test("NumPy's vectors form a table, and each keeps its number", () => {
  const array = (values) => npy("'<f8'", '8,', Float64Array.from(values))
  const bytes = zipSync({ 'V.npy': array(V), 'I.npy': array(I) })
  expect(numbers(bytes)).toEqual({ V, I })
  expect(numbers(bytes, { table: 2 })).toEqual({ column1: I })
})

test.each([
  ['CPYUA 4.3380 188\n\0', /an Origin project.*File → Export → ASCII/],
  ['BIO-LOGIC MODULAR FILE\x1a\0', /BioLogic.*Export as Text/],
  ['#9000001350WAVEDESC\0\0', /LeCroy.*CSV/],
  ['TDSh\x0e\0\0\0', /Open the \.tdms file/],
  ['\x80\x04\x95\0', /Python pickle/],
  ['\x1f\x8b\x08\0', /gzip.*Unpack/],
  ['# Created by Octave 7\n# name: V\n1\n2\n\n# name: I\n3\n4\n', /save -v7/],
])('a format that is not read is named: %j', (opening, message) => {
  expect(() => read(Buffer.from(opening, 'latin1'))).toThrow(message)
})
