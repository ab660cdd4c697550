import { utils, write } from '@e965/xlsx'
import { zipSync } from 'fflate'
import { describe, expect, test, vi } from 'vitest'
import { checkFolderSize, packFiles } from '../../src/core/data/folders/archive'
import { familiesOf, inNaturalOrder, namesMatching, numberingDoubts } from '../../src/core/data/folders/names'
import { loadReaderFor } from '../../src/core/data/on-demand'
import { rawTextOf } from '../../src/core/data/raw-text'
import { usedColumns } from '../../src/core/data/table'
import { fixture } from './format-files'
import { npy } from './npy-file'
import { inspect, numbers, read, readTable } from './reading'

type Files = Record<string, string | Uint8Array>
const entriesOf = (files: Files) =>
  Object.entries(files).map(([name, own]) => ({ name, bytes: Buffer.from(own) }))
const pack = (files: Files) => packFiles(entriesOf(files)).bytes
const zip = (files: Files) =>
  zipSync(Object.fromEntries(entriesOf(files).map(({ name, bytes }) => [name, bytes])))
/** As s1.txt, s2.txt, … */
const scans = (...all: Files[string][]) =>
  pack(Object.fromEntries(all.map((own, f) => [`s${f + 1}.txt`, own])))
const vector = (...values) => npy("'<f8'", `${values.length},`, Float64Array.from(values))

describe('names', () => {
  test.each([
    [['scan.txt', 'scan_1_62_923mT.txt', 'Scan_2_5mT.txt', 'scan_003_9mT.txt', 'scan_10_1mT.txt']],
    [['B0.05.csv', 'B0.25.csv', 'B0.5.csv', 'B2.csv', 'B10.csv']],
    [['a1', 'z1', 'ä1']],
  ])('are in the order %j', (names) => expect(inNaturalOrder(names.toReversed(), String)).toEqual(names))

  test.each([
    ['*', ['a[1].txt', 'a1.txt', 'aba', 'a']],
    ['a[1]*', ['a[1].txt']],
    ['a*a', ['aba']],
    ['*1*.txt', ['a[1].txt', 'a1.txt']],
    ['a?*', []],
  ])('match %s', (pattern, wanted) => {
    const names = ['a[1].txt', 'a1.txt', 'aba', 'a', '._a1.txt', '.DS_Store', 'Thumbs.db']
    expect(namesMatching(pattern, names)).toEqual(wanted)
  })

  test('are of one family however their numbers are written', () => {
    const family = ['scan_7_45mT.txt', 'scan_8_-4.5mT.txt', 'scan_9_1e-05mT.txt', 'scan_104_45_788mT.txt']
    expect(familiesOf(['BG_450mT.txt', 'scan_7_45mT.png', ...family])).toEqual([family, ['BG_450mT.txt']])
  })

  test.each([
    [[1, 2, 3, 5, 6, 9, 10], /skip 4 and 7 to 8\./],
    [[1, 2, 2, 3], /share a number: "4K_2_1" and "4K_2_2"/],
    [[0, 10, 20, 30], /^$/],
    [[1200, 1203, 1211, 1230, 1242], /^$/],
  ])('numbered %j', (counts, doubt) =>
    expect(numberingDoubts(counts.map((count, f) => `4K_${count}_${f}`)).join()).toMatch(doubt),
  )
})

describe('an archive', () => {
  test('has the same bytes in any order, time zone and year', () => {
    const here = pack({ a1: '1', a2: '2' })
    vi.stubEnv('TZ', 'Pacific/Auckland')
    vi.setSystemTime('2041-07-01')
    const there = pack({ a2: '2', a1: '1' })
    vi.useRealTimers()
    vi.unstubAllEnvs()
    expect(there).toEqual(here)
  })

  test('keeps both files of one name', () => {
    const { name, bytes } = packFiles([
      ...entriesOf({ 'run.csv': 'x\n1' }),
      ...entriesOf({ 'run.csv': 'x\n2' }),
    ])
    expect([name, numbers(bytes)]).toEqual(['run (2 files).zip', { x: [1, 2] }])
  })

  test('is held to the limits', () => {
    const files = (count, size) => Array.from({ length: count }, () => ({ name: 'a', size }))
    expect(() => checkFolderSize('run', files(20_001, 1))).toThrow('20,001 files, over the limit of 20,000')
    expect(() => checkFolderSize('run', files(2, 2 ** 27))).toThrow('over 256 MB')
  })

  test("of the user's own gives its largest family", () => {
    const files = { 'r/s10.csv': 'x\n3', 'r/s9.csv': 'x\n2', 'r/bg.csv': 'y\n0', '__MACOSX/r/._s9.csv': '\0' }
    const { values, doubts, files: found } = read(zip(files))
    expect([[...values[0]], found[0].name]).toEqual([[2, 3], 's9.csv'])
    expect(doubts).toEqual(['Left out, as not named like the other files: "r/bg.csv".'])
    expect(() => read(zip({ 'in1.csv': '1', 'out1.csv': '2' }))).toThrow(/as many files of one kind/)
  })

  test('of .npy files is a folder only under the name of a zip file', () => {
    const bytes = zip({ 'arr_0.npy': vector(1, 2), 'arr_1.npy': vector(3, 4) })
    expect(readTable(bytes, 'a.npz').columns).toEqual(['arr_0', 'arr_1'])
    expect([...readTable(bytes, 'a.zip').values[0]]).toEqual([1, 2, 3, 4])
  })

  test('shows the text of its first file', () =>
    expect(rawTextOf(scans('x\n1', 'x\n2'), 'a.zip', 1)).toMatchObject({ file: 's1.txt', lines: ['x', '1'] }))
})

describe('the table', () => {
  test('has the rows of each file, with columns matched by name', () => {
    const bytes = scans('a,b,c\n1,2,up\n3,4,down', 'b,c,a\n6,down,5')
    expect(numbers(bytes)).toEqual({ a: [1, 3, 5], b: [2, 4, 6] })
    expect(read(bytes).files.map(({ firstRow }) => firstRow)).toEqual([0, 2])
    expect(read(bytes).details[2].labels).toEqual({ names: ['up', 'down'], codes: Int8Array.of(0, 1, 1) })
    expect(inspect(bytes).tables).toMatchObject([
      { files: 2, lastLine: 3, notes: ['2 files, from "s1.txt" to "s2.txt", with 1 to 2 rows each.'] },
    ])
  })

  test.each([
    ['one number', ['0.5', '1.5'], [0.5, 1.5]],
    ['one row', ['0.5 '.repeat(40), '1.5 '.repeat(40)], [0.5, 1.5]],
    ['one column', ['1\n2', '3\n4'], [1, 2, 3, 4]],
    ['NumPy', [vector(1, 2), vector(3, 4)], [1, 2, 3, 4]],
    ['whole numbers among decimal commas', ['1;2\n3;4', '0,5;1,5\n2,5;3,5'], [1, 3, 0.5, 2.5]],
  ])('of files with %s', (_, files, wanted) => {
    const { values, doubts } = read(scans(...files))
    expect([[...values[0]], doubts]).toEqual([wanted, []])
  })

  test('of workbooks and of HDF5 files', async () => {
    const book = write(utils.book_new(utils.aoa_to_sheet([['x'], [1], [2]])), {
      type: 'buffer',
      bookType: 'xlsx',
    })
    expect(numbers(scans(book, book))).toEqual({ x: [1, 2, 1, 2] })
    const bytes = scans(fixture('reservoir.h5'), fixture('reservoir.h5'))
    await loadReaderFor(bytes)
    expect(numbers(bytes).time).toEqual([0, 1, 2, 3, 0, 1, 2, 3])
  })

  test.each([
    [
      ['a,b,c\n1,2,3', 'a,b\n1,2', 'a,b\n1,2'],
      /^s1.txt has "c" among its columns, unlike s2.txt.*narrow the pattern/,
    ],
    [['a,b\n1,2', 'a\n1'], /^s2.txt lacks "b"/],
    [['a\n1', ''], /^s2.txt has no rows of data.*narrow the pattern/],
    [['a\n1', scans('a\n1')], /^s2.txt is an archive/],
    [['a;b\n1,5;2,5', 'a;b\n1.234;2'], /^s2.txt seems to have decimal points, unlike s1.txt/],
    [['t,a\ns,V\n1,2\n2,3', 't,a\ns,A\n1,2\n2,3'], /^s2.txt has "a" in "A", unlike s1.txt/],
  ])('is refused for %j', (files, message) => expect(() => read(scans(...files))).toThrow(message))

  test('has one unit for each column', () => {
    const { values, details } = read(scans('t,a\ns,V\n1,2\n2,3', 't,a\ns,mV\n1,500\n2,250'))
    expect([...values[1]]).toEqual([2, 3, 0.5, 0.25])
    expect(details[1].doubts).toEqual(['In column "a", the readings of "s2.txt" are converted to "V".'])
  })

  test('names a file that is turned round', () => {
    const { values, doubts } = read(scans('time,a\n1,5\n2,6\n3,7', 'time,a\n4,5\n3,4\n2,3\n1,2'))
    expect([...values[1]]).toEqual([5, 6, 7, 2, 3, 4, 5])
    expect(doubts).toEqual([expect.stringMatching(/^In "s2.txt": "time" falls from row to row/)])
  })

  test('takes its markers from all files together', () => {
    expect(numbers(scans('a\n1\n2\n3', 'a\n-999')).a).toEqual([1, 2, 3, NaN])
    expect(numbers(scans('a\n1\n2\n3\n999', 'a\n1500\n700')).a).toEqual([1, 2, 3, 999, 1500, 700])
  })

  test.each([
    ['a,b\n5,\n7,8', /line 2, column "b": in "s2.txt", /],
    ['a,b\n5,6\n7,', /line 3, column "b": in "s2.txt", the column has ended/],
  ])('says in which file a gap is', (second, message) => {
    const table = read(scans('a,b\n1,2\n3,4', second, 'a,b\n1,2\n3,4'))
    expect(() => usedColumns(table, ['b'], undefined, '')).toThrow(message)
  })
})
