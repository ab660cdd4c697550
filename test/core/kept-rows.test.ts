// What a run keeps from one training for the next must change no score.
import { describe, expect, test } from 'vitest'
import { counting } from '../../src/core/base'
import { allocate, doubles, withScratch } from '../../src/core/base/kernels/runtime'
import { planUnits } from '../../src/core/engine/plan'
import { countFitting, RowStore } from '../../src/core/engine/reservoirs/kept-rows'
import { ScoreTable } from '../../src/core/engine/score-table'
import { resolveStudy } from '../../src/core/study/resolve'
import { runStudy } from './run-study'
import { noiselessDevices, sampleDevices } from './sample-devices'

describe('a store of rows', () => {
  /** Rows of two values: the sample, and the label. */
  function withStore(samples, mostSeries, work) {
    withScratch(() => {
      const [store, block, computed] = [new RowStore(samples, mostSeries), allocate(2), []]
      const read = (label, start, end) => {
        const rows = store.keep([label], 2, () => (first) => {
          computed.push(`${label}:${first}`)
          doubles(block, 2).set([first, label])
          return block
        })(start, end)
        return counting(start, end - 1).flatMap((k) => [...doubles(rows(k, 1), 2)])
      }
      work(read, computed)
    })
  }

  test('computes a range only if it lacks part of it', () =>
    withStore(10, 4, (read, computed) => {
      read(7, 2, 5)
      read(8, 2, 3)
      expect(read(7, 3, 5)).toEqual([3, 7, 4, 7])
      expect(read(7, 4, 6)).toEqual([4, 7, 5, 7])
      expect(read(8, 2, 3)).toEqual([2, 8])
      expect(computed).toEqual(['7:2', '7:3', '7:4', '8:2', '7:4', '7:5'])
    }))

  test.each([
    ['series', 10, 2],
    ['values', 2 ** 20, 64],
  ])('starts afresh when it has too many %s', (_, samples, mostSeries) =>
    withStore(samples, mostSeries, (read, computed) => {
      for (const label of [1, 2, 1, 3, 1, 3]) expect(read(label, 0, 1)).toEqual([0, label])
      expect(computed).toEqual(['1:0', '2:0', '3:0', '1:0'])
    }),
  )

  test('keeps nothing of a series that is too long', () =>
    withStore(2 ** 22, 64, (read, computed) => {
      for (const label of [1, 1]) expect(read(label, 0, 1)).toEqual([0, 1])
      expect(computed).toHaveLength(2)
    }))
})

const scoresOf = (table, id, point = 0) => [
  ...table.scores(
    point,
    table.metrics.findIndex((metric) => metric.id === id),
  ),
]

describe.each([
  ['a Preisach device', sampleDevices['fitted Preisach'], {}],
  [
    'equations that never forget, with state delays',
    noiselessDevices['equations that never forget'],
    { stateDelays: [1, 20] },
  ],
  ['a converter', sampleDevices.tanh, { bits: 4 }],
])('with %s', (_, device, readout) => {
  const draft = {
    task: { kind: 'capacity', maxOrder: 3 },
    device,
    input: { maskLength: 17, gain: 1.2, offset: 0 },
    readout: { noise: 0.02, ...readout },
    split: { buffer: 20, train: 400, test: 100 },
    realisations: 3,
  }

  test('a point of a sweep scores as it does alone', () => {
    const [gains, noises] = [
      [0.7, 1.4],
      [0.01, 0.1],
    ]
    const sweep = [
      { parameter: 'input.gain', values: gains },
      { parameter: 'readout.noise', values: noises },
    ]
    const swept = runStudy({ ...draft, sweep })
    const alone = gains.flatMap((gain) =>
      noises.map((noise) =>
        scoresOf(
          runStudy({ ...draft, input: { ...draft.input, gain }, readout: { ...readout, noise } }),
          'Csum',
        ),
      ),
    )
    expect(counting(0, 3).map((point) => scoresOf(swept, 'Csum', point))).toEqual(
      expect.arrayContaining(alone),
    )
  })

  // The validation's training ends within a block of rows, at the end of one, and within the first.
  test.each([0.2, 0.4, 0.9])('a search that validates on %d scores as two plain runs do', (validation) => {
    const searched = runStudy({ ...draft, search: { pick: 'mask', validation } })
    const held = 400 * validation
    const shorter = runStudy({ ...draft, split: { buffer: 20, train: 400 - held, gap: 0, test: held } })
    expect(scoresOf(searched, 'Csum')).toEqual(scoresOf(runStudy(draft), 'Csum'))
    expect(scoresOf(searched, 'validation:Csum')).toEqual(scoresOf(shorter, 'Csum'))
  })
})

test('a sweep with read-out noise takes as many masks through its points as a worker keeps the noise of', () => {
  const draft = {
    task: { kind: 'capacity' },
    readout: { noise: 0.01 },
    realisations: 12,
    sweep: [{ parameter: 'input.gain', values: [1, 2] }],
  }
  const order = [...planUnits(new ScoreTable(resolveStudy(draft)))].flatMap(({ points, realisations }) =>
    realisations.map((mask) => `${points}:${mask}`),
  )
  expect(countFitting(15_200, 100)).toBe(2)
  expect(order.slice(8, 16)).toEqual(['0:4', '0:5', '1:4', '1:5', '0:6', '0:7', '1:6', '1:7'])
  expect(new Set(order).size).toBe(24)
})
