import { utils, write, type BookType } from '@e965/xlsx'
import { unzipSync, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { I, inspect, numbers, read, V } from './reading'
import { npy } from './npy-file'

function workbook(sheets: Record<string, unknown[][]>, bookType: BookType = 'xlsx'): Uint8Array {
  const book = utils.book_new()
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name)
  return write(book, { type: 'buffer', bookType, compression: true })
}

describe('workbooks', () => {
  const loop = [['Sample 7'], [], ['U', 'I'], ...V.map((v, k) => [v, I[k]])]

  test.each(['xlsx', 'xls', 'ods'] as const)('%s: a sheet of settings is no rival of the data', (format) => {
    const bytes = workbook(
      {
        Settings: [
          ['Speed', 2],
          ['Delay', 0.1],
        ],
        Empty: [],
        Data: loop,
      },
      format,
    )
    expect(numbers(bytes)).toEqual({ U: V, I })
    expect(inspect(bytes)).toMatchObject({ format, tables: [{ name: 'Data', headerLine: 3, firstLine: 4 }] })
  })

  test('several sheets of data have to be chosen from', () => {
    const bytes = workbook({ Up: loop, Down: [['t'], [1], [2], [3]] })
    expect(() => read(bytes)).toThrow(/1 \("Up".*2 \("Down"/)
    expect(numbers(bytes, { table: 2 })).toEqual({ t: [1, 2, 3] })
  })

  test('a cell gives its value, whatever its format shows', () => {
    const day = { t: 'n', v: 45352, z: 'dd/mm/yyyy' }
    const cells = [{ t: 'n', v: 1 / 3, z: '0.0%' }, { t: 'e', v: 7 }, '2.5', { t: 'n', f: 'B2*2' }]
    expect(numbers(workbook({ Data: [['day', 'x'], ...cells.map((cell) => [day, cell])] }))).toEqual({
      x: [1 / 3, NaN, 2.5, NaN],
    })
  })

  test.each([
    ['more than the limit', 2 ** 30, 0, /unpacks to more than the limit/],
    ['less than it holds', 10, 6, /damaged or encrypted archive/],
  ] as const)('an archive that states %s is refused', (_, size, level, message) => {
    const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(1000) }, { level }))
    const SIZE_IN_DIRECTORY = 24
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + SIZE_IN_DIRECTORY)
    expect(() => read(bytes)).toThrow(message)
  })

  test.each(['xlsx', 'ods'] as const)('%s: an altered digit fails the checksum', (format) => {
    const bytes = Buffer.from(zipSync(unzipSync(workbook({ Data: loop }, format)), { level: 0 }))
    expect(numbers(bytes)).toEqual({ U: V, I })
    bytes[bytes.indexOf('0.0075') + 4] ^= 1
    expect(() => read(bytes)).toThrow(/damaged.*\.xml" fails its checksum/)
  })

  test('a cut-off one is refused', () => {
    expect(() => read(workbook({ Data: loop }).subarray(0, 900))).toThrow(/damaged/)
  })
})

describe('NumPy arrays', () => {
  const six = Float64Array.of(1, 2, 3, 4, 5, 6)

  test.each([
    ["'<f4'", Float32Array.of(1.5, -2), [1.5, -2]],
    ["'<f2'", Uint16Array.of(0x3e00, 0xc000), [1.5, -2]],
    ["'>i2'", Uint8Array.of(1, 0, 0xff, 0xfe), [256, -2]],
    ["'<i8'", BigInt64Array.of(2n ** 40n, -2n), [2 ** 40, -2]],
    ["'|u1'", Uint8Array.of(200, 3), [200, 3]],
  ])('of type %s', (type, data, values) =>
    expect(numbers(npy(type, '2,', data))).toEqual({ column1: values }),
  )

  test('in either order', () => {
    expect(numbers(npy("'<f8'", '3, 2', six))).toEqual({ column1: [1, 3, 5], column2: [2, 4, 6] })
    expect(numbers(npy("'<f8'", '3, 2', six, 'True'))).toEqual({ column1: [1, 2, 3], column2: [4, 5, 6] })
  })

  test('with named fields', () => {
    const bytes = npy("[('t', '<f8'), ('tag', '<U2'), ('v', '<f8')]", '2,', six)
    expect(numbers(bytes)).toEqual({ t: [1, 4], v: [3, 6] })
  })

  test('in an archive, and cut to the given rows', () => {
    const bytes = zipSync({ 'dt.npy': npy("'<f8'", '', six), 'x.npy': npy("'<f8'", '6,', six) })
    expect(numbers(bytes, { firstLine: 2, lastLine: 3 })).toEqual({ column1: [2, 3] })
  })

  test('a flipped bit in an archive fails the checksum', () => {
    const bytes = Buffer.from(zipSync({ 'x.npy': npy("'<f8'", '6,', six) }, { level: 0 }))
    bytes[bytes.indexOf('PK\x01\x02') - 2] ^= 1
    expect(() => read(bytes)).toThrow(/damaged.*"x\.npy" fails its checksum/)
  })

  test('an archive that is packed with bzip2 is not called damaged', () => {
    const bytes = Buffer.from(zipSync({ 'x.npy': npy("'<f8'", '6,', six) }))
    const METHOD_IN_DIRECTORY = 10
    bytes[bytes.indexOf('PK\x01\x02') + METHOD_IN_DIRECTORY] = 12
    expect(() => read(bytes)).toThrow(/another method than Deflate/)
  })

  test('an array that cannot be read does not cost the archive', () => {
    const complex = npy("'<c16'", '3,', six)
    const bytes = zipSync({ 'z.npy': complex, 'x.npy': npy("'<f8'", '6,', six) })
    expect(numbers(bytes)).toEqual({ column1: [...six] })
    expect(inspect(bytes).notes).toEqual([
      expect.stringMatching(/^"z" is left out: it holds complex numbers/),
    ])
    expect(() => read(zipSync({ 'z.npy': complex }))).toThrow(/no array that can be read. "z" is left out/)
  })

  test.each([
    ["'<c16'", '3,', /complex/],
    ["'|O'", '3,', /Python objects/],
    ["'<f8'", '7,', /incomplete/],
    ["'|u1'", '2, 2, 2, 2', /shape \(2, 2, 2, 2\)/],
  ])('%s of shape (%s) is refused', (type, shape, message) =>
    expect(() => read(npy(type, shape, six))).toThrow(message),
  )
})
