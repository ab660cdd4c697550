import { describe, expect, test } from 'vitest'
import { columnIndex } from '../../src/core/data/table'
import { inspect, numbers, read, sweep, V } from './reading'

describe('numbers', () => {
  test.each([
    ['x;y\n1.234,5;1\n2.000;2\n', [1234.5, 2000]],
    ['x\ty\n1,234.5\t1\n2,000\t2\n', [1234.5, 2000]],
    ['x;y\n1,234;1\n2,000;2\n', [1.234, 2]],
    ["x;y\n1'234.5;1\n−2;2\n", [1234.5, -2]],
    ['x y\n1.5D-3 1\n0.25-100 2\n', [0.0015, 0.25e-100]],
    ['x\n0,5\n1\n-1,25\n', [0.5, 1, -1.25]],
    ['x y\n0,5 1,5\n1,5 2,5\n', [0.5, 1.5]],
    ['x,y\r1,2\r3,4\r\x1a', [1, 3]],
  ])('%j', (text, x) => expect(numbers(text).x).toEqual(x))

  test('a comma that may group thousands is pointed out, and can be overridden', () => {
    const text = 'x;y\n1,234;1\n2,000;2\n'
    expect(inspect(text).notes).toEqual([expect.stringMatching(/"1,234".*thousands/)])
    expect(numbers(text, { decimal: 'point' }).x).toEqual([1234, 2000])
  })

  test('a point among decimal commas is a gap, since it may group thousands', () => {
    expect(numbers('x;y\n0,5;1\n1.234;2\n0,25;3\n').x).toEqual([0.5, NaN, 0.25])
  })

  test.each(['x\n1,5\n2,5\n', '-0,5\n1,25\n'])('%j is refused as ambiguous', (text) => {
    expect(() => read(text)).toThrow(/two values or one.*"separator".*"decimal"/)
    expect([
      read(text, { decimal: 'comma' }).columns.length,
      read(text, { separator: 'comma' }).columns.length,
    ]).toEqual([1, 2])
  })
})

describe('names', () => {
  test.each([
    ['x,y,x\n1,2,3\n', ['x', 'y', 'x (3)']],
    [',y\n0,2\n1,3\n', ['column1', 'y']],
    ['time,1,2\n0,2,3\n1,3,4\n', ['time', '1', '2']],
    ['0,x\n1,2\n2,3\n', ['0', 'x']],
    ['\t1.5\n\t2.5\n', ['column1']],
    ['#,x\n1,2\n2,3\n', ['#', 'x']],
    ['"two\nlines",y\n1,2\n', ['two\nlines', 'y']],
    ['laser intensity\n86\n141\n', ['laser intensity']],
    ['Year #day Vol\n1979   1  26.4\n1979   2  26.5\n', ['Year', '#day', 'Vol']],
  ])('%j', (text, names) => expect(read(text).columns).toEqual(names))

  test('a first name behind a comment mark loses the mark, and is found with or without it', () => {
    const table = read('# x,y\n1,2\n3,4\n')
    expect(table.columns).toEqual(['x', 'y'])
    expect([columnIndex(table, '# x', ''), columnIndex(table, 'x', '')]).toEqual([0, 0])
  })
})

describe('rows', () => {
  test('blank lines and comments are skipped, and named', () => {
    const { lines, notes } = read('x,y\n1,2\n\n# pause\n3,4\n')
    expect([...lines]).toEqual([2, 5])
    expect(notes).toEqual([expect.stringMatching(/Skipped.*lines 3, 4/)])
  })

  test.each([
    ['a blank line in a single column', 'x\n1\n\n3\n'],
    ['a word in a single column', 'x\n1\noverflow\n3\n'],
    ['a row of empty cells', 'x,y\n1,2\n,\n3,4\n'],
    ['a row of errors', 'x,y\n1,2\n#N/A,#N/A\n3,4\n'],
    ['a message', 'x,y\n1,2\nrange changed\n3,4\n'],
    ['a row with a value too many', 'x,y\n1,2\n2,5,3\n3,4\n'],
    ['a short row between spaces', 'x y\n1 2\n7\n3 4\n'],
  ])('%s is a gap', (_, text) => expect(numbers(text).x).toEqual([1, NaN, 3]))

  test.each([
    ['labels that are partly numbers', 'id,x\nA1,1\n17,2\nB2,3\n'],
    ['labels that start like a comment', 'w\tid\tx\n5\t#1\t1\n\t#2\t2\n6\t#3\t3\n'],
    ['a first column with gaps', 'w,id,x\n,a,1\n5,b,2\n,c,3\n'],
  ])('%s do not split a table', (_, text) => expect(numbers(text).x).toEqual([1, 2, 3]))

  test('a Windows line end that straddles the first megabyte is one line end', () => {
    expect(numbers(`${'x\r\n1'.padEnd(2 ** 20 - 1)}\r\n2\r\n`).x).toEqual([1, 2])
  })

  test.each([
    ['0,1\n5,6\n7,8\n', /"headerLine" to 1/],
    ['2,0.1,5\n5.5,6\n7.5,8\n', /"firstLine" to 2/],
  ])('the doubtful first row of %j is pointed out', (text, note) =>
    expect(read(text).notes).toEqual([expect.stringMatching(note)]),
  )

  test('padding shows to which column the values of a short row belong', () => {
    expect(numbers('x    y\n1    2\n     7\n3    4\n5\n')).toEqual({ x: [1, NaN, 3, 5], y: [2, 7, 4, NaN] })
  })

  test('a few rows cut off from the main table are not dropped', () => {
    const long = sweep((v, i) => `${v},${i}`).repeat(5)
    expect(() => read(`x,y\n1,2\n3,4\n\nrestarted\n${long}`)).toThrow(/holds 2 tables/)
  })
})

describe('settings override the guesses', () => {
  const text = `title\na,b\n${sweep((v, i) => `${v},${i}`)}`

  test('lines', () => {
    expect(numbers(text, { firstLine: 5, lastLine: 6 }).a).toEqual(V.slice(2, 4))
    expect(numbers(text, { headerLine: 0 }).column1).toEqual(V)
    expect(numbers('0,1\n5,6\n7,8\n', { headerLine: 1 })).toEqual({ 0: [5, 7], 1: [6, 8] })
  })

  test('encoding', () => {
    const bytes = Buffer.from('\xd2\xee\xea\n1\n', 'latin1')
    expect([read(bytes).columns, read(bytes, { encoding: 'windows-1251' }).columns]).toEqual([
      ['Òîê'],
      ['Ток'],
    ])
  })

  test.each([
    [{ table: 2 }, /no table 2.*1 \(lines 3 to 10/],
    [{ firstLine: 50 }, /no data between.*ends on line 10/],
    [{ firstLine: 3, headerLine: 4 }, /line 4 cannot be the header/],
  ])('%j is refused', (settings, message) => expect(() => read(text, settings)).toThrow(message))
})

test('an inspection gives the guesses and each column', () => {
  const inspection = inspect(
    'run 7\nday;U (V);note;spare\n01.03.2024;0,5;a;nan\n02.03.2024;;b;nan\n03.03.2024;-2;c;nan\n',
  )
  expect(inspection).toMatchObject({
    format: 'text',
    encoding: 'utf-8',
    separator: 'semicolon',
    decimal: 'comma',
    table: 1,
  })
  expect(inspection.tables).toMatchObject([
    {
      rows: 3,
      headerLine: 2,
      firstLine: 3,
      lastLine: 5,
      columns: [
        { name: 'day', kind: 'date', min: null },
        { name: 'U (V)', unit: 'V', first: 0.5, last: -2, min: -2, max: 0.5, missing: 1, gapLines: [4] },
        { kind: 'text' },
        { kind: 'empty', missing: 3 },
      ],
    },
  ])
})
