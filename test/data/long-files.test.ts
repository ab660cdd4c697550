// Beyond its first thousand lines, a text file is read by another way, which has to give the same.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readFile } from '../../src/core/data/read'
import { usedColumns } from '../../src/core/data/table'
import { inspect, numbers, read } from './reading'

const counting = (count) => Array.from({ length: count }, (_, k) => k)
const linesOf = (count, line) =>
  counting(count)
    .map((k) => `${line(k)}\n`)
    .join('')

test('numbers of any length are rounded as JavaScript rounds them', () => {
  const digits = fc.bigInt({ min: 0n, max: 10n ** 21n })
  const random = fc.sample(fc.tuple(digits, fc.nat(21), fc.integer({ min: -130, max: 70 })), {
    seed: 1,
    numRuns: 20_000,
  })
  const texts = [
    ...counting(1100).map(String),
    ...random.map(([whole, cut, power]) => `-${String(whole).slice(cut % 5, 5 + cut) || 0}e${power}`),
    ...fc
      .sample(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { seed: 2, numRuns: 5000 })
      .map((x) => x.toExponential(18)),
    // Halfway between two floats, and beside it.
    ...[
      '9007199254740993',
      '9007199254740995',
      '9007199254740993.001',
      '+.5',
      '5.',
      '-0',
      '1E+05',
      '0.000000000000000000000001234',
    ],
    ...counting(20).map(String),
  ]
  const [values] = read(texts.join('\n'), { missing: [] }).values
  expect(texts.filter((text, k) => !Object.is(values[k], Number(text)))).toEqual([])
})

test('a long table is read as a short one is, whatever interrupts it', () => {
  const cell = fc.constantFrom('', 'nan', 'ERR', '1.0D-3', '--', '"7"', ' 8 ', '1e', '2024-03-01', '5 6', 'µ')
  const fault = fc.oneof(fc.tuple(fc.nat(2), cell), fc.constantFrom('', '# remark', '1', '"a\nb"'))
  const form = fc.constantFrom([',', '.', '\n'], [';', ',', '\r\n'], ['\t', '.', '\r'], ['  ', '.', '\r\r\n'])
  const property = fc.property(
    fc.array(fc.tuple(fc.integer({ min: 20, max: 180 }), fault), { maxLength: 3 }),
    form,
    fc.boolean(),
    (faults, [separator, point, end], isDated) => {
      const line = (k) => [isDated ? `10:00:${10 + (k % 50)}` : k, k / 8, -k / 4]
      const rows = counting(200).map(line)
      for (const [row, own] of faults) rows[row] = Array.isArray(own) ? line(row).with(own[0], own[1]) : [own]
      const readAfter = (count) => {
        const text = [['t', 'x', 'y'], ...counting(count).map(line), ...rows]
          .map((cells) => cells.join(separator).replaceAll('.', point) + end)
          .join('')
        return readFile(Buffer.from(text), 'data')
          .tables.map(({ values, lines, details }) => {
            const first = lines.findIndex((number) => number > count + 1)
            return [
              values.map((own) => own.slice(first)),
              lines.slice(first).map((number) => number - count),
              details.map(({ kind, firstGap }) => [kind, firstGap?.replace(/line \d+/g, '')]),
            ]
          })
          .sort((a, b) => a[1][0] - b[1][0])
      }
      expect(readAfter(1050)).toEqual(readAfter(350))
    },
  )
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('lines keep their numbers in settings and in messages', () => {
  const text = `x,y\n${linesOf(3000, (k) => `${k},${k === 2000 ? 'oops' : -k}`)}`
  expect(numbers(text, { firstLine: 1500, lastLine: 1600 }).x).toEqual(counting(101).map((k) => k + 1498))
  expect(() => usedColumns(read(text), ['y'], undefined, '')).toThrow(
    /line 2002, column "y": "oops" is not a number/,
  )
})

test('the longest table comes first, and a short column ends where it does', () => {
  const text = `a,b\n${linesOf(1500, (k) => `${k},1`)}\nc,d,e\n${linesOf(4000, (k) => `${k},${k < 3000 ? 2 : ''},3`)}`
  expect(inspect(text).tables).toMatchObject([
    { rows: 4000, columns: [{}, { length: 3000, missing: 0 }, {}] },
    { rows: 1500 },
  ])
})

test('between spaces, short rows keep their columns', () => {
  const text = linesOf(3000, (k) =>
    [k < 300 ? 1 : '', k, -k].map((cell) => String(cell).padStart(8)).join(''),
  )
  expect(numbers(text).column2).toEqual(counting(3000))
})

test('progress rises to the end', () => {
  const shares = []
  readFile(Buffer.from('1.25\n'.repeat(900_000)), 'data', {}, (share) => shares.push(share))
  expect(shares.length).toBeGreaterThan(4)
  expect(shares).toEqual(shares.toSorted((a, b) => a - b))
  expect(shares.at(-1)).toBeGreaterThan(0.99)
})
