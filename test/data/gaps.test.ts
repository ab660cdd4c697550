import { describe, expect, test } from 'vitest'
import type { GapTreatment } from '../../src/core/data/import-settings'
import { usedColumns } from '../../src/core/data/table'
import { inspect, numbers, read } from './reading'

const used = (text: string, columns: string[], gaps?: GapTreatment) =>
  usedColumns(structuredClone(read(text)), columns, gaps, 'task.file').map((values) => [...values])
const column = (...values: number[]) => `x\n${values.join('\n')}\n`

describe('columns used together', () => {
  const text = 'x,y\n,0\n1,10\n2,\n3,nan\n4,40\n5,50\n6,60\nnan,70\n'

  test('a gap is refused with its lines and both choices', () => {
    expect(() => used(text, ['y'])).toThrow(/line 4, column "y".*lines 4, 5.*"interpolate".*"trim"/)
  })

  test('interpolating bridges inner gaps and drops the ends', () => {
    expect(used(text, ['x', 'y'], 'interpolate')).toEqual([
      [1, 2, 3, 4, 5, 6],
      [10, 20, 30, 40, 50, 60],
    ])
  })

  test('trimming keeps the longest stretch that is whole in all of them', () => {
    expect(used(text, ['x', 'y'], 'trim')).toEqual([
      [4, 5, 6],
      [40, 50, 60],
    ])
    expect(used(text, ['y'], 'trim')).toEqual([[40, 50, 60, 70]])
    expect(inspect(text, { gaps: 'trim' }).tables[0].notes).toEqual([
      expect.stringContaining('keeps lines 6 to 8'),
    ])
  })

  test.each(['', '--'])('a column that ends early in %j has no gap', (filler) => {
    const ragged = `x,y\n1,5\n2,6\n3,${filler}\n`
    expect([used(ragged, ['x', 'y']), used(ragged, ['x'])]).toEqual([
      [
        [1, 2],
        [5, 6],
      ],
      [[1, 2, 3]],
    ])
  })

  test('text and columns that share no row are refused', () => {
    expect(() => used('x,y\n1,a\n2,b\n', ['y'], 'trim')).toThrow(/"y" holds text/)
    expect(() => used('x,y\n1,\n,2\n', ['x', 'y'], 'trim')).toThrow(/no row with a number in each/)
  })
})

describe('markers', () => {
  const monthly = column(315.7, 317.4, -99.99, 315.8)

  test('one far outside the signal is a gap, and is reported', () => {
    const [{ columns, notes }] = inspect(monthly).tables
    expect(columns[0]).toMatchObject({ min: 315.7, markers: [-99.99], gapLines: [4] })
    expect(notes).toEqual([expect.stringContaining('-99.99')])
    expect(() => used(monthly, ['x'])).toThrow(/line 4.*-99.99 marks a missing value.*"missing" to none/)
  })

  test("an instrument's overflow code is a gap", () => {
    expect(numbers(column(1, 9.9e37, 1)).x).toEqual([1, NaN, 1])
  })

  test.each([[[-1500, -999, 20, 1400]], [[-990, -999, 0, 990]], [[0, 999, 0, 999]], [[315, 0, 316, 317]]])(
    '%j has none',
    (values) => expect(numbers(column(...values)).x).toEqual(values),
  )

  test('a repeated extreme that may be one is pointed out', () => {
    expect(read(column(-999, -500, 0, -999, 700)).notes).toEqual([expect.stringMatching(/-999 is kept/)])
  })

  test('the setting replaces the guess', () => {
    expect(numbers(monthly, { missing: [317.4] }).x).toEqual([315.7, NaN, -99.99, 315.8])
  })
})
