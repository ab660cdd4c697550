import { describe, expect, it } from 'vitest'
import { formatUncertain } from '../../src/core/base/number-formats'
import { rampColor } from '../../src/core/figures/colors'
import { comparisonFigure } from '../../src/core/figures/comparison'
import { drawPage, pageOf } from '../../src/core/figures/page'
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

  it('draws the lines on which the branches cross at a threshold', () => {
    const study = parseStudy({ task: { kind: 'capacity' }, device: { a2: 2, b2: 1, thresholdLow: -3 } })
    const figure = runFigure({ ...resultsWith(grid), study }, { diagonals: true })
    const [low, , high] = marksOf(figure.panels[0], 'line')
    for (const [{ points }, threshold] of [
      [low, -3],
      [high, 1],
    ])
      for (const [a1, b1] of points) expect(a1 * threshold + b1).toBeCloseTo(2 * threshold + 1, 12)
    expect(figure.legend[1].name).toBe('Branches cross at a threshold')
  })

  it('after a search marks the pick, not the best test score', () => {
    const results = {
      ...resultsWith(grid),
      pick: { point: 8, values: [2, 3], metric: metricNamed('Csum'), validation: 1, test: 2 },
    }
    expect(ringOf(runFigure(results, {}).panels[0])).toEqual([2, 3])
  })
})

it('histograms count each mask once in its category, and the inset has their shares and medians', () => {
  const scores = { 'nrmse:x': [1, 2, 3, 4, 5], firstThresholdStep: [0, 3, 0, 0, 3] }
  const results = {
    ...resultsWith([], Object.keys(scores)),
    masks: { point: 0, realisations: [0, 1, 2, 3, 4], scores },
  }
  const [panel] = runFigure(results, { style: 'histogram' }).panels
  // Each bin's height is in the outline twice.
  expect(
    marksOf(panel, 'line').map(({ points }) => points.reduce((sum, [, count]) => sum + count / 2, 0)),
  ).toEqual([3, 2])
  expect(panel.inset.x.ticks.map(({ label }) => label)).toEqual(['0', '3'])
  expect(boxesOf(panel.inset.secondY).map(({ to }) => to[1])).toEqual([60, 40])
  expect(marksOf(panel.inset, 'dots')[0].dots.map(({ at }) => at[1])).toEqual([3, 3.5])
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

describe('a page', () => {
  const runs = {
    gain: resultsWith([axis('G', six)], ['C1', 'C2']),
    error: resultsWith([axis('G', six)], ['nrmse:x', 'nrmse:y']),
    map: resultsWith([axis('A', six), axis('B', six)], ['C1', 'C2']),
  }
  const inputs = { results: (runId) => runs[runId] }
  const panel = (runId, settings = {}) => ({ source: { kind: 'run', runId }, settings })
  const draw = async (panels, columns = undefined) =>
    (await drawPage({ panels, settings: {}, columns }, inputs)).figure

  it("of one run is that run's figure", async () => {
    expect((await drawPage(pageOf(panel('map')), inputs)).figure).toEqual({
      ...runFigure(runs.map, {}),
      findings: [],
    })
  })

  it('gives each panel its own source and settings, and says once what they share', async () => {
    const own = { scales: { G: { max: 3 } }, panelTitles: { capacity: 'Close' } }
    const { panels, legend, caption, columns } = await draw([panel('gain', own), panel('gain')], 1)
    expect(panels.map(({ letter, title, x }) => [letter, title, x.max])).toEqual([
      ['a', 'Close', 3],
      ['b', undefined, 6],
    ])
    expect(legend.map(({ name }) => name)).toEqual(['C₁', 'C₂'])
    expect([caption, columns]).toEqual([runFigure(runs.gain, {}).caption, 1])
  })

  it('names the panels that a legend or a caption is about, where a colour means two things', async () => {
    const { legend, caption } = await draw([panel('gain'), panel('map'), panel('error')])
    expect(legend.map(({ name }) => name).join(' ')).toBe('(a) C₁ C₂ (b–c) Best median ± MAD (d) x y')
    expect(caption).toMatch(/^\(a\) Lines .* \(b–c\) Colour .* \(d\) Lines /)
  })
})
