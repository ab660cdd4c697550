import { describe, expect, it } from 'vitest'
import { hintAt, placeIn } from '../../src/core/figures/drawing/hints'
import { layOutPage } from '../../src/core/figures/drawing/page-layout'
import { pageOf } from '../../src/core/figures/document'
import { legendCorners, legendSides } from '../../src/core/study/figure-settings'
import { drawPage } from '../../src/core/figures/page'
import { runFigure } from '../../src/core/figures/run-figure'
import { gatherResults } from '../../src/core/results/summary'
import { presets } from '../../src/core/study/presets'
import { measure } from '../../src/main/jobs/font'
import { runStudy } from '../core/run-study'
import { draw, faultsOf } from './drawn'
import { axis, resultsWith, six } from './results'

describe('no label is clipped or overlaps another, and every scale is named and numbered', () => {
  it.each(presets)('in $id, at its own size and at others', ({ id, draft }) => {
    const split = { buffer: 30, train: 600, test: draft.task.kind.startsWith('closed-loop') ? 1000 : 200 }
    const results = gatherResults(runStudy({ ...draft, split, realisations: id === 'fig6' ? 300 : 2 }))
    for (const page of [{}, { width: 86, fontSize: 7 }, { width: 183, fontSize: 10 }]) {
      const settings = { ...results.study.figure, ...page }
      const drawn = draw(runFigure(results, settings), settings)
      expect(faultsOf(drawn)).toEqual([])
      expect(drawn.svg).not.toMatch(/NaN|rgba\(/)
      const shown = drawn.boxes.map(({ text }) => text)
      for (const { name, ticks } of drawn.page.frames.flatMap(({ x, y, right }) =>
        [x, y, right ?? []].flat(),
      )) {
        expect(name.join()).toMatch(/^[^…]+$/)
        expect(shown).toEqual(
          expect.arrayContaining([...name, ...ticks.map(({ label }) => label).filter(Boolean)]),
        )
        expect(ticks.length).toBeGreaterThan(ticks[0]?.label === '' ? 0 : 1)
      }
    }
  })

  it('on a page of several sources', async () => {
    const runs = [resultsWith([axis('A', six), axis('B', six)], ['nrmse:x']), resultsWith([axis('G', six)])]
    const panels = runs.map((_, runId) => ({ source: { kind: 'run', runId }, settings: {} }))
    const { figure } = await drawPage({ panels, settings: {} }, { results: (runId) => runs[runId] })
    const drawn = draw(figure, { width: 178 })
    expect(faultsOf(drawn)).toEqual([])
    expect(drawn.page.frames.map(({ heading }) => heading[0].slice(0, 3))).toEqual(['(a)', '(b)'])
  })

  it.each([...legendSides, ...legendCorners])(
    'with scripts in the labels, and the legend %s',
    async (legend) => {
      const settings = {
        legend,
        width: 100,
        height: 60,
        title: '$V_{th}$ of it',
        scales: { capacity: { label: 'C_{max} (\\mu)' } },
        curves: { 'C₁': { label: 'x^{new}' } },
      }
      const { figure } = await drawPage(pageOf({ source: { kind: 'run', runId: 'a' }, settings }), {
        results: () => resultsWith([axis('G', six)]),
      })
      const { boxes, page } = draw(figure, settings)
      expect(faultsOf({ boxes, page })).toEqual([])
      const middleOf = (wanted) =>
        boxes
          .filter(({ text }) => text === wanted)
          .map(({ x0, x1, y0, y1 }) => [(x0 + x1) / 2, (y0 + y1) / 2])[0]
      expect(middleOf('th')[1]).toBeGreaterThan(middleOf('V')[1])
      expect(middleOf('new')[1]).toBeLessThan(middleOf('x')[1])
      // This label is upright, so that its subscript lies to the right.
      expect(middleOf('max')[0]).toBeGreaterThan(middleOf('C')[0])
      const [[x, y], [{ plot }]] = [middleOf('C₂'), page.frames]
      const [across, down] = [(x - plot.x) / plot.width, (y - plot.y) / plot.height]
      const corner = `${down < 0.5 ? 'top' : 'bottom'}-${across < 0.5 ? 'left' : 'right'}`
      expect(across > 1 ? 'right' : down < 0 ? 'above' : down > 1 ? 'below' : corner).toBe(legend)
      expect((page.height * 8 * 25.4) / 72).toBeCloseTo(60, 9)
    },
  )

  const shapes = [0, 1, 2].map((count) => [axis('A', six), axis('B', six)].slice(0, count))

  it.each(shapes.map((axes) => [axes]))('with long texts of the user, which stay text (%#)', (axes) => {
    const long = '<b>{a|x}</b> & a rather long name '.repeat(4)
    const settings = { width: 86, title: `${long}\u0007`, scales: { A: { label: long } } }
    const drawn = draw(runFigure(resultsWith(axes, [`nrmse:${long}`, 'nrmse:y']), settings), settings)
    expect(faultsOf(drawn)).toEqual([])
    expect(drawn.svg).toContain('&lt;b&gt;{a|x}&lt;/b&gt; &amp; a')
    expect(drawn.svg).not.toContain('<b>')
    expect(drawn.svg).not.toContain('\u0007')
  })

  it.each(shapes.map((axes) => [axes]))(
    'before any mask has finished, also on logarithmic scales (%#)',
    (axes) => {
      const results = resultsWith(axes)
      const empty = { ...results, isComplete: false, spreadAt: () => null }
      for (const settings of [{}, { scales: { capacity: { log: true } } }]) {
        const drawn = draw(runFigure(empty, settings), settings)
        expect(faultsOf(drawn)).toEqual([])
        expect(drawn.svg).toContain('Capacity')
        expect(drawn.svg).not.toContain('NaN')
      }
    },
  )
})

it('the pointer finds the cell or the dot that is drawn under it', () => {
  const under = (axes, across, up) => {
    const page = layOutPage(
      runFigure(resultsWith(axes, ['nrmse:x']), { scales: { nrmse: { min: 0, max: 100 } } }),
      {},
      measure,
    )
    const [{ plot }] = page.frames
    return hintAt(page, [plot.x + across * plot.width, plot.y + (1 - up) * plot.height])
  }
  expect(under([axis('A', six), axis('B', six)], 2.5 / 6, 4.5 / 6)).toMatchObject({
    point: 2 * 6 + 4,
    tip: expect.stringContaining('A = 3\nB = 5'),
  })
  expect(under([axis('A', six)], 0.6, 0.41).point).toBe(3)
  expect(under([axis('A', six)], 0.6, 0.9)).toBeUndefined()
})

it.each([
  ['map', [axis('A', six), axis('B', six)], 1, [3, 3]],
  ['curve', [axis('A', six)], 0, [4, 41]],
  ['bar', [], 0, [1, 0.5]],
])('a click on the %s of C₅ opens C₅', (_, axes, p, values) => {
  const page = layOutPage(runFigure(resultsWith(axes, ['C1', 'C5']), {}), {}, measure)
  const { plot, panel } = page.frames[p]
  expect(hintAt(page, placeIn(plot, panel.x, panel.y, values)).metric).toBe('C5')
})

it('a colour bar has a value at each end, and says where values pass it', () => {
  const endsOf = (nrmse) => {
    const figure = runFigure(resultsWith([axis('A', six), axis('B', six)], ['nrmse:x']), {
      scales: { nrmse },
    })
    const { ticks } = layOutPage(figure, {}, measure).frames[0].right
    return [ticks[0].label, ticks.at(-1).label]
  }
  expect(endsOf({ log: true })).toEqual(['110', '660'])
  expect(endsOf({ min: 0, max: 515 })).toEqual(['0', '≥515'])
})

it('a page with no room says what to change', () => {
  expect(() => layOutPage(runFigure(resultsWith([]), {}), { width: 50, fontSize: 24 }, measure)).toThrow(
    /larger, or the font smaller/,
  )
})
