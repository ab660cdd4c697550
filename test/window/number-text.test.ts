import { expect, it } from 'vitest'
import { parseIntegers, parseNumber, parseNumbers } from '../../src/renderer/form/number-text'

it.each([
  ['5e-6', 5e-6],
  [' 0,5 ', 0.5],
  ['0,125', 0.125],
  ['−1', -1],
  ['', undefined],
  ['10,000', '10,000'],
  ['0x10', '0x10'],
  ['1e999', '1e999'],
])('reads "%s" typed into a number field as %s', (text, value) => {
  expect(parseNumber(text)).toBe(value)
})

it('tells commas that separate from decimal commas', () => {
  expect(parseNumbers('1,2,3')).toEqual([1, 2, 3])
  expect(parseNumbers('0.5, 1, 2,')).toEqual([0.5, 1, 2])
  expect(parseNumbers('0,5; 1,5')).toEqual([0.5, 1.5])
  expect(parseIntegers('1,2 9')).toEqual([1, 2, 9])
})
