import { beforeAll, describe, expect, test } from 'vitest'
import { loadReaderFor } from '../../src/core/data/on-demand'
import { readFile } from '../../src/core/data/read'
import { fixture } from './format-files'
import { doubtsOf, I, numbers, read, V } from './reading'

beforeAll(() => loadReaderFor(fixture('12bit.h5')))

const extentOf = (values) => [Math.min(...values), Math.max(...values)]
const notesOf = (name) => doubtsOf(fixture(name))

describe('types', () => {
  test('integers of 12 bits keep their sign', () => {
    expect(extentOf(numbers(fixture('12bit.h5')).V)).toEqual([-1999, 1999])
  })

  test.each(['bits-earliest.h5', 'bits-latest.h5'])(
    '%s: any precision and offset, also in named types and records',
    (name) => {
      const codes = [-2048, -1999, -1, 0, 1, 700, 1999, 2047]
      expect(numbers(fixture(name), { table: 1 })).toEqual({
        shifted: codes,
        threeBytes: codes,
        named: codes,
        bfloat: V,
        long: V,
      })
      expect(numbers(fixture(name), { table: 2 })).toMatchObject({ 'pair[1]': codes, code: codes })
      expect(notesOf(name)).toEqual([])
    },
  )
})

describe('netCDF', () => {
  test('_Unsigned', () => {
    expect(extentOf(numbers(fixture('unsigned.h5')).V)).toEqual([0, 2.36])
  })

  test('the default fill is no value', () => {
    const { V } = numbers(fixture('unwritten.h5'))
    expect(V.slice(50)).toEqual(Array(10).fill(NaN))
    expect(extentOf(V.slice(0, 50))).toEqual([-1, 0.997])
  })

  test('the gaps and values are those that netCDF4-python gives', () => {
    expect(numbers(fixture('gaps.nc'))).toEqual({
      unwritten: [1, NaN, 3, NaN, 5],
      marked: [1, NaN, NaN, NaN, 5],
      unsigned: [1, 64.5, 65, NaN, 128],
      bounded: [0, NaN, NaN, 8, 20],
    })
  })

  test("in other files, netCDF's fill for integers is a reading", () => {
    expect(numbers(fixture('partly.h5')).clipped).toEqual([-32767, 1, 2, 3, 4, 5, 6, 32767])
  })
})

describe('Keysight', () => {
  test('codes become volts, with their times', () => {
    const { values, details, notes } = read(fixture('keysight.h5'))
    expect(values.map(extentOf)).toEqual(
      [
        [0, 0.001999],
        [-2, 2],
        [-0.299992, 0.299996],
      ].map((ends) => ends.map((end) => expect.closeTo(end, 12))),
    )
    expect(details.map(({ unit }) => unit)).toEqual(['s', 'V', 'V'])
    expect(notes).toEqual([expect.stringContaining('code × YInc + YOrg')])
    expect(notesOf('keysight.h5')).toEqual([])
  })

  test.each([1, 2])(
    'segment %i is a table of aligned channels, in which floats are volts already',
    (table) => {
      expect(numbers(fixture('segments.h5'), { table })).toEqual({
        time: [0, 0.5, 1, 1.5, 2, 2.5],
        'Channel 1Data': V.slice(2).map((v) => table * v + 1),
        'Channel 2Data': V.slice(0, 6).map((v) => table * v),
      })
      expect(notesOf('segments.h5')).toEqual([
        expect.stringContaining('aligned on the 6 rows from 0 s to 2.5 s'),
      ])
    },
  )
})

describe('what cannot be read', () => {
  test('a dataset in another file is named', () => {
    expect(read(fixture('linked.h5')).columns).toEqual(['T', 'V'])
    expect(notesOf('linked.h5')).toEqual([expect.stringMatching(/^"I" is left out: .*"other\.h5"/)])
  })

  test('each is named with its cause, none as damage, and the rest is read', () => {
    expect(numbers(fixture('partly.h5'))).toMatchObject({ V, I })
    expect(notesOf('partly.h5')).toEqual(
      [
        /^"gone".*"\/nowhere"/,
        /^"outside".*other files/,
        /^"reserved".*never written/,
        /^"sparse".*of a type/,
        /^"splintered".*200,000 chunks/,
      ].map((note) => expect.stringMatching(note)),
    )
  })

  test('a dataset that fails its Fletcher checksum is damaged, and the rest is read', () => {
    const bytes = Buffer.from(fixture('partly.h5'))
    bytes[bytes.indexOf(Buffer.from(Float64Array.from(I).buffer)) + 20] ^= 1
    expect(read(bytes).columns).toEqual(['clipped', 'V'])
    expect(doubtsOf(bytes)).toContainEqual(expect.stringMatching(/^"I" is left out: it is damaged/))
  })

  test('too many chunks are refused, and fewer are read in slices', () => {
    expect(() => read(fixture('chunk1.h5'))).toThrow(/30,000,000 chunks, and the limit .* is 100,175/)
    const [{ values }] = readFile(fixture('small-chunks.h5'), 'data', { transpose: true }).tables
    expect(values.flatMap((column) => [...column])).toEqual([...Array(2100).keys()])
  })
})

describe('a file that is open for writing', () => {
  test('is read if its writer allows for it', () => {
    expect(read(fixture('swmr-open.h5'))).toMatchObject({ rows: 200, columns: ['I', 'V'] })
    expect(notesOf('swmr-open.h5')).toEqual([expect.stringContaining('still open for writing')])
  })

  test('is not waited for if a header in it is damaged', () => {
    const bytes = Buffer.from(fixture('swmr-open.h5'))
    bytes[bytes.lastIndexOf('OHDR') + 30] ^= 1
    expect(read(bytes)).toMatchObject({ rows: 200, columns: [expect.any(String)] })
    expect(doubtsOf(bytes)[1]).toMatch(/is left out: it is damaged/)
  })

  test('is otherwise refused with the remedy', () => {
    expect(() => read(fixture('unclosed.h5'))).toThrow(/still open for writing.*h5clear/)
    expect(() => read(fixture('swmr-open.h5').subarray(0, 1000))).toThrow(
      /still open for writing.*copy it again/,
    )
  })
})
