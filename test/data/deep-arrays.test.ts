import { zipSync } from 'fflate'
import { beforeAll, describe, expect, test } from 'vitest'
import { loadReaderFor } from '../../src/core/data/on-demand'
import { readTables } from '../../src/core/data/read'
import { fixture } from './format-files'
import { npy } from './npy-file'
import { inspect, numbers, read } from './reading'

beforeAll(() => loadReaderFor(fixture('reservoir.h5')))

const range = (count) => Array.from({ length: count }, (_, i) => i)
/** np.arange(count).reshape(shape, order=…) */
const arange = (shape: number[], fortran = 'False') =>
  npy("'<f8'", `${shape.join()},`, Float64Array.from(range(shape.reduce((a, b) => a * b))), fortran)
const npz = (arrays: Record<string, number[]>) =>
  zipSync(Object.fromEntries(Object.entries(arrays).map(([name, shape]) => [`${name}.npy`, arange(shape)])))
const names = ['X[1,1]', 'X[1,2]', 'X[1,3]', 'X[2,1]', 'X[2,2]', 'X[2,3]']

describe('three dimensions', () => {
  // The values are NumPy's a[:, 1, 0], a[1, 0, :] or a[1, :, 0].
  test.each([
    [[4, 2, 3], 'False', {}, [3, 9, 15, 21]],
    [[4, 2, 3], 'True', {}, [4, 5, 6, 7]],
    [[4, 2, 3], 'False', { transpose: true }, [6, 7, 8]],
    [[4, 2, 3], 'True', { transpose: true }, [1, 9, 17]],
    [[4, 2, 3], 'False', { firstLine: 2, lastLine: 3 }, [9, 15]],
    [[2, 3, 20], 'False', {}, range(20).map((k) => 60 + k)],
    [[2, 3, 20], 'False', { transpose: false }, [20, 80]],
  ])('shape %j, Fortran order %s, with %j', (shape, fortran, settings, wanted) =>
    expect(numbers(arange(shape, fortran), settings)['[2,1]']).toEqual(wanted),
  )

  test.each([
    [[4, 2, 3], [3, 9, 15, 21], 'first'],
    [[2, 4, 3], [12, 15, 18, 21], 'second'],
    [[2, 3, 4], [12, 13, 14, 15], 'last'],
  ])('a vector tells which axis of %j has the samples', (X, wanted, axis) => {
    const { columns, values, notes } = read(npz({ X, u: [4] }))
    expect(columns).toEqual(['u', ...names])
    expect([...values[4]]).toEqual(wanted)
    expect(notes).toEqual([expect.stringContaining(`its ${axis} axis is read as the samples`)])
  })

  test('MATLAB keeps its own indices', () =>
    expect(numbers(fixture('reservoir.mat'))).toMatchObject({ u: range(4), 'X[2,1]': [3, 9, 15, 21] }))

  test.each([30, 1001])('%i matrices in JSON', (count) => {
    const X = range(count).map((k) => range(2).map((i) => range(3).map((j) => 6 * k + 3 * i + j)))
    const columns = numbers(JSON.stringify({ u: range(count), X }))
    expect(Object.keys(columns)).toEqual(['u', ...names])
    expect(columns['X[2,1]']).toEqual(range(count).map((k) => 6 * k + 3))
  })

  test('one that is too wide is named', () =>
    expect(inspect(npz({ u: [2], X: [2, 150, 150] })).notes).toEqual([
      expect.stringMatching(/^"X" is left out: it has the shape \(2, 150, 150\).* 20000 columns/),
    ]))
})

describe('arrays of one length', () => {
  test.each([
    [[30], [30, 2], [1, 3]],
    [
      [30, 1],
      [2, 30],
      [30, 31],
    ],
    [[20_001], [2, 20_001], [20_001, 20_002]],
  ])('u %j and X %j are one table', (u, X, opening) => {
    const { columns, values, doubts } = read(npz({ u, X }))
    expect([columns, [...values[2].subarray(0, 2)], doubts]).toEqual([['u', 'X[1]', 'X[2]'], opening, []])
  })

  test('in different groups, with the earlier tables under their numbers', () => {
    const file = fixture('reservoir.h5')
    const columns = numbers(file)
    expect(Object.keys(columns).slice(0, 5).join()).toBe('input/0,time,bars/L[1],bars/L[2],bars/L[3]')
    expect(columns['nodes/X[2,1]']).toEqual([3, 9, 15, 21])
    expect(read(file, { table: 1 }).columns).toEqual(['column1', 'column2', 'column3'])
    expect(read(file, { table: 2 }).columns).toEqual(['0', 'time'])
  })

  test('a table that was the only choice stays so, and the other is pointed out', () => {
    const file = npz({ t: [4], u: [4], X: [4, 2, 3] })
    expect(read(file)).toMatchObject({ columns: ['t', 'u'], doubts: [expect.stringContaining('in table 4')] })
    expect(read(file, { table: 4 })).toMatchObject({ columns: ['t', 'u', ...names], doubts: [] })
  })

  test('matrices of one width stay cycles', () => {
    const sweeps = JSON.stringify(range(3).map(() => range(30).map((k) => [k % 7, k % 5])))
    expect(readTables(npz({ a: [30, 2], b: [30, 2] }), 'a.npz', {}, true)).toHaveLength(2)
    expect(readTables(Buffer.from(sweeps), 'a.json', {}, true).map(({ doubts }) => doubts)).toEqual([
      [],
      [],
      [],
    ])
  })
})
