import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { unitOf } from '../../src/core/data/sheets/units'
import { I, inspect, numbers, read, sweep, V } from './reading'

const loopFile = (name) => readFileSync(new URL(`../fixtures/loops/${name}`, import.meta.url))

test.each([
  ['after the number', (x) => (x < 0 ? `${-x}-` : x)],
  ['as brackets', (x) => (x < 0 ? `(${-x})` : x)],
])('a minus %s', (_, write) => {
  expect(numbers(`V,I\n${sweep((v, i) => `${write(v)},${write(i)}`)}`)).toEqual({ V, I })
  expect(numbers(`V,I\n${sweep((v, i) => `${v},${write(i)}`)}`)).toEqual({ V, I })
})

test("a typographer's minus is no sign of a decimal comma", () => {
  const table = read('V;I\n0.5;−1.209\n1.5;−2.306\n')
  expect([[...table.values[1]], table.doubts]).toEqual([[-1.209, -2.306], []])
})

const volts = (v) => (Math.abs(v) < 1 ? `${1000 * v} mV` : `${v} V`)
const amperes = (i) => (Math.abs(i) < 1e-6 ? `${Math.sign(i)} nA` : `${1000 * i} mA`)

test.each([
  ['in their cells', sweep((v, i) => `${volts(v)},${amperes(i)}`)],
  ['in columns of their own', sweep((v, i) => `${volts(v)} ${amperes(i)}`.replaceAll(' ', ','))],
  ['after spaces', `U (V) I (A)\n${sweep((v, i) => `${volts(v)} ${amperes(i)}`)}`],
  ['as SPICE writes them', sweep((v, i) => `${volts(v)},${amperes(i)}`.replace(/[ VA]/g, ''))],
])('prefixes of units %s', (_, text) => {
  expect(Object.values(numbers(text))).toEqual([V, I])
})

test("units in cells are brought to the header's, and another unit is a gap", () => {
  const { values, details } = read(`U (mV);n\n${sweep((v, _, k) => `${k === 3 ? '2 A' : volts(v)};${k}`)}`)
  expect([...values[0]]).toEqual(V.map((v, k) => (k === 3 ? NaN : 1000 * v)))
  expect(details[0]).toMatchObject({ unit: 'mV', firstGap: expect.stringContaining('the unit is "A"') })
})

test('a range that stands in every row stays text, and so do names such as "300 K"', () => {
  expect(numbers(`V,range\n${sweep((v) => `${v},10 mA`)}`)).toEqual({ V })
  expect(numbers(`V,300 K,350 K\n${sweep((v, i) => `${v},${i},${i}`)}`)).toEqual({
    V,
    '300 K': I,
    '350 K': I,
  })
})

test.each([
  ['V(in)', null],
  ['I(R1)', null],
  ['V(n001)', null],
  ['V(m)', null],
  ['Smu1.V[1][1]', null],
  ['Current (SMU2)', null],
  ['x (3)', null],
  ['V(V)', 'V'],
  ['I(mA)', 'mA'],
  ['Length (in)', 'in'],
  ['Moment [Am2]', 'Am2'],
  ['P (µC/cm2)', 'µC/cm2'],
  ['<I>/mA', 'mA'],
])('the unit of %s is %s', (name, unit) => {
  expect(unitOf(name)).toBe(unit)
})

test("Origin's row of comments is no reading, with or without a first cell", () => {
  const text = String(loopFile('origin_comments.dat'))
  for (const own of [text, text.replace('\t300', '20\t300')])
    expect(inspect(own).tables).toMatchObject([
      { rows: 81, columns: [{ missing: 0 }, { max: 0.8 }, { max: 0.88 }] },
    ])
})

test("LTspice's steps are tables under one header", () => {
  const columns = [{ name: 'v1' }, { name: 'I(R1)' }]
  expect(inspect(loopFile('spice_stepped.txt')).tables).toMatchObject([
    { name: 'R=1K (Step: 1/2)', rows: 41, columns },
    { name: 'R=2K (Step: 2/2)', rows: 41, columns },
  ])
})

test('a line such as "Cycle 2" is no reading', () => {
  const rows = sweep((v, i) => `${v},${i}`)
  expect(numbers(`V,I\nCycle 1\n${rows}Cycle 2\n${rows}`)).toEqual({ V: [...V, ...V], I: [...I, ...I] })
})
