import { describe, expect, it } from 'vitest'
import { formatUncertain } from '../../src/core/base/number-formats'
import { rampColor } from '../../src/core/figures/colors'
import { comparisonFigure } from '../../src/core/figures/comparison'

import { runFigure } from '../../src/core/figures/run-figure'
import { parseStudy } from '../../src/core/study/parse'
import { axis, metricNamed, resultsWith, six } from './results'

const marksOf = ({ marks }, kind) => marks.filter((mark) => mark.kind === kind)
const boxesOf = (panel) => marksOf(panel, 'boxes')[0].boxes
const ringOf = (panel) => marksOf(panel, 'dots').find(({ isRing }) => isRing).dots[0].at

describe('the figure that fits a sweep', () => {
  it('is bars with quartiles for none, and the sum only when asked', () => {
    const [panel] = runFigure(resultsWith([]), {}).panels
    expect(boxesOf(panel).map(({ to }) => to[1])).toEqual([0, 1])
    expect(marksOf(panel, 'whiskers')[0].whiskers[1]).toMatchObject({ low: 0, high: 3 })
    expect(boxesOf(runFigure(resultsWith([]), { metrics: ['Csum', 'unknown'] }).panels[0])[0].to[1]).toBe(2)
  })

  it('is curves in rising order for one axis, with MAD bands and a break where nothing has finished', () => {
    const results = resultsWith([axis('Gain G', [3, 1, 2], 'log')])
    results.points[2] = [null, null, null]
    const [panel] = runFigure(results, {}).panels
    expect(marksOf(panel, 'line')[1].points).toEqual([[1, 11], null, [3, 31]])
    expect(marksOf(panel, 'area')[1].outline).toEqual([
      [1, 10.5],
      [3, 30.5],
      [3, 31.5],
      [1, 11.5],
    ])
    expect(panel.x).toMatchObject({ log: true, name: 'Gain G' })
    expect(marksOf(panel, 'dots')[0].dots.map(({ point }) => point)).toEqual([1, 0])
  })

  it('stacks capacities, and adds a close-up', () => {
    const { panels } = runFigure(resultsWith([axis('G', six)]), {
      style: 'stacked',
      scales: { G: { closeUp: 3 } },
    })
    expect(panels.map(({ x }) => x.max)).toEqual([3, 6])
    expect(marksOf(panels[1], 'line')[1].points[1]).toEqual([2, 20 + 21])
  })

  it('is a family of curves along the longer of two axes when the other is short', () => {
    const { legend, panels } = runFigure(resultsWith([axis('Noise β', [7, 8]), axis('Gain G', six)]), {})
    expect(legend[1].name).toBe('Noise β = 8')
    expect(marksOf(panels[0], 'line')[1].points[2]).toEqual([3, 830])
  })

  it('is a map at the picked slice for more, which names the slice and marks its best cell', () => {
    const results = resultsWith(
      [axis('Slope', six), axis('Seed', [8, 9]), axis('Offset', [...six, 8])],
      ['C1', 'nrmse:x'],
    )
    const [capacity, error] = runFigure(results, { slices: { Seed: 9 } }).panels
    expect([capacity.remark, error.remark]).toEqual(['max 6980.0 ± 0.5 at Seed = 9', 'min 1911.0 ± 0.5'])
    expect([ringOf(capacity), ringOf(error)]).toEqual([
      [6, 8],
      [1, 1],
    ])
    // An uneven grid keeps a true axis.
    expect(boxesOf(error)[6]).toMatchObject({ from: [0.5, 7], to: [1.5, 9], point: 13 })
    expect(error.colorBar.scale.name).toBe('NRMSE of x')
  })
})

describe('a map', () => {
  const grid = [axis('device.a1', six), axis('device.b1', six)]

  it('colours by the logarithm on request, and greys what has none', () => {
    const results = resultsWith(grid, ['nrmse:x'])
    results.points.forEach(([spread], point) => (spread.median = [10, 100, 0][point] ?? 1))
    const figure = runFigure(results, { scales: { nrmse: { log: true } } })
    expect(
      boxesOf(figure.panels[0])
        .slice(0, 4)
        .map(({ color }) => color),
    ).toEqual([rampColor(0.5), rampColor(1), '#d9d9d9', rampColor(0)])
    expect(figure.caption).toContain('Grey cells')
  })

  it('points from its edge along the lines on which the branches cross at a threshold, and covers no cell', () => {
    const study = parseStudy({ task: { kind: 'capacity' }, device: { a2: 2, b2: 1, thresholdLow: -3 } })
    const {
      panels: [panel],
      legend,
    } = runFigure({ ...resultsWith(grid), study }, { diagonals: true })
    // The map spans 0.5 to 6.5 both ways. The lines are b₁ = 3a₁ − 5 and b₁ = 3 − a₁.
    const ends = [
      [11 / 6, 0.5],
      [23 / 6, 6.5],
      [0.5, 2.5],
      [2.5, 0.5],
    ]
    expect(panel.pointers.map(({ at }) => at)).toEqual(
      ends.map((end) => end.map((value) => expect.closeTo(value, 12))),
    )
    expect(panel.pointers.map(({ at, towards }) => [0, 1].map((i) => Math.sign(towards[i] - at[i])))).toEqual(
      [
        [1, 1],
        [-1, -1],
        [1, -1],
        [-1, 1],
      ],
    )
    expect(marksOf(panel, 'line')).toEqual([])
    expect(legend[1].name).toBe('Branches cross at a threshold')
  })

  it('after a search marks the pick, not the best test score', () => {
    const results = {
      ...resultsWith(grid),
      pick: { point: 8, values: [2, 3], metric: metricNamed('Csum'), validation: 1, test: 2 },
    }
    expect(ringOf(runFigure(results, {}).panels[0])).toEqual([2, 3])
  })
})

it('histograms count each mask once in the row of its category, beside their shares and medians', () => {
  const scores = { 'nrmse:x': [1, 1, 3, 1, 5], firstThresholdStep: [0, 3, 0, 0, 3] }
  const results = {
    ...resultsWith([], Object.keys(scores)),
    masks: { point: 0, realisations: [0, 1, 2, 3, 4], scores },
  }
  const [rows, summary] = runFigure(results, { style: 'histogram' }).panels
  const heights = marksOf(rows, 'boxes').map(({ boxes }) =>
    boxes.map(({ from, to }) => [from[1], +(to[1] - from[1]).toFixed(3)]),
  )
  expect(heights).toEqual([
    [
      [-0.5, 0.85],
      [-0.5, 0.425],
    ],
    [
      [0.5, 0.85],
      [0.5, 0.85],
    ],
  ])
  const labelsOf = ({ ticks }) => ticks.map(({ label }) => label)
  expect([rows.y, rows.secondY.scale, summary.x].map(labelsOf)).toEqual([
    ['0', '3'],
    ['3', '2'],
    ['0', '3'],
  ])
  expect(boxesOf(summary.secondY).map(({ to }) => to[1])).toEqual([60, 40])
  expect(marksOf(summary, 'dots')[0].dots.map(({ at }) => at[1])).toEqual([1, 3])
})

it('a label and limits stay with their quantity', () => {
  const settings = { scales: { G: { label: 'Drive', max: 4 } } }
  expect(runFigure(resultsWith([axis('G', six)]), settings).panels[0].x).toMatchObject({
    name: 'Drive',
    max: 4,
  })
  expect(runFigure(resultsWith([axis('M', six)]), settings).panels[0].x).toMatchObject({ name: 'M', max: 6 })
})

it('runs overlay on their own grids, with one that has no sweep as a level', () => {
  const runs = [[axis('G', [1, 2])], [axis('G', [2, 5]), axis('M', [7, 8])], []].map((axes, r) => ({
    ...resultsWith(axes),
    name: `Run ${r}`,
  }))
  const { panels, legend } = comparisonFigure(runs, { metrics: ['C2'], slices: { M: 8 } })
  expect(marksOf(panels[0], 'line').map(({ points }) => points.flat())).toEqual([
    [1, 11, 2, 21],
    [2, 281, 5, 581],
    [1, 1, 5, 1],
  ])
  expect(legend.map(({ name }) => name)).toEqual(['Run 0', 'Run 1, M = 8', 'Run 2 (level)'])
  expect(() => comparisonFigure([runs[0], { ...resultsWith([], ['nrmse:x']), name: '' }], {})).toThrow(
    /no metric in common/,
  )
})

it.each([
  [0.020712, 0.00341, '0.0207 ± 0.0034'],
  [5.6512, 0.139, '5.65 ± 0.14'],
  [-0.00004, 0.002, '0.0000 ± 0.0020'],
  [0.18181, 0, '0.18181 ± 0.00000'],
  [0, 0, '0 ± 0'],
  [3.21e-9, 4e-10, '3.21×10⁻⁹ ± 4×10⁻¹⁰'],
])('%d ± %d is written as %s', (median, mad, text) => {
  expect(formatUncertain({ median, mad })).toBe(text)
})
