import { expect, test } from 'vitest'
import { decodeNpy, encodeNpy } from '../../src/main/project/npy'

test('the header is an aligned Python literal in ASCII, whatever the names', () => {
  const file = encodeNpy(['point', "µ'\\"], [Float64Array.of(1, 2), Float64Array.of(3, 4)])
  const start = 10 + file.readUInt16LE(8)
  expect(start % 64).toBe(0)
  expect(file.toString('latin1', 10, start).trimEnd()).toBe(
    String.raw`{'descr': [('point', '<f8'), ('\U000000b5\U00000027\U0000005c', '<f8')], 'fortran_order': False, 'shape': (2,), }`,
  )
  expect(file.readDoubleLE(start + 24)).toBe(4)
})

test('only a whole file with the same columns is decoded', () => {
  const rows = Float64Array.of(1, NaN, -0, 1e-300)
  const file = encodeNpy(['a', 'b'], [rows])
  expect(decodeNpy(['a', 'b'], file)).toEqual(rows)
  expect(decodeNpy(['a', 'c'], file)).toBeUndefined()
  expect(decodeNpy(['a', 'b'], file.subarray(0, -16))).toBeUndefined()
})
