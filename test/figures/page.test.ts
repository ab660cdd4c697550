import { describe, expect, it } from 'vitest'
import { findBestPoint } from '../../src/core/figures/best-point'
import { pageOf, panelOfRun, readSavedFigure } from '../../src/core/figures/document'
import { drawPage } from '../../src/core/figures/page'
import { listPageNumbers } from '../../src/core/figures/page-numbers'
import { runFigure } from '../../src/core/figures/run-figure'
import { overlayOf } from '../../src/core/figures/sources'
import { typeset } from '../../src/core/figures/tex-label'
import { csvPieces } from '../../src/core/results/csv'
import { parseStudy } from '../../src/core/study/parse'
import { axesOf } from '../../src/core/study/sweep'
import { axis, resultsWith, six } from './results'

const withStudy = (results, draft) => ({
  ...results,
  study: parseStudy({ task: { kind: 'capacity' }, ...draft }),
})
const runs = {
  gain: resultsWith([axis('G', six)], ['C1', 'C2']),
  short: withStudy(resultsWith([axis('G', [1, 2])], ['C1', 'C2']), { input: { maskLength: 50 } }),
  error: resultsWith([axis('G', six)], ['nrmse:x', 'nrmse:y']),
  map: resultsWith([axis('A', six), axis('B', six)], ['C1', 'C2', 'Csum']),
  turned: resultsWith([axis('A', six), axis('G', six)], ['Csum']),
  deep: resultsWith([axis('A', six), axis('B', six), axis('S', [7, 8])], ['nrmse:x', 'Csum']),
}
const inputs = { results: (runId) => runs[runId] }
const panel = (runId, settings = {}) => ({ source: { kind: 'run', runId }, settings })
const overlay = (runIds, settings = {}) => ({
  source: overlayOf(runIds),
  settings,
})
const draw = async (panels, settings = {}) => (await drawPage({ panels, settings }, inputs)).figure
const namesOf = (legend) => legend.map(({ name }) => name)
const csvOf = async (...panels) =>
  [...csvPieces(await listPageNumbers({ panels, settings: {} }, inputs))].join('').trim().split('\n')

describe('a page', () => {
  it("of one run is that run's figure", async () => {
    expect((await drawPage(pageOf(panel('map')), inputs)).figure).toEqual(runFigure(runs.map, {}))
  })

  it('gives each panel its own source and settings, and says once what they share', async () => {
    const own = { scales: { G: { max: 3 } }, panelTitles: { capacity: 'Close' } }
    const { panels, legend, caption } = await draw([panel('gain', own), panel('gain')])
    expect(panels.map(({ title, x }) => [title, x.max])).toEqual([
      ['Close', 3],
      [undefined, 6],
    ])
    expect(namesOf(legend)).toEqual(['C₁', 'C₂'])
    expect(caption).toBe(runFigure(runs.gain, {}).caption)
  })

  it('names the panels that a legend or a caption is about, where a colour means two things', async () => {
    const { legend, caption } = await draw([panel('gain'), panel('map'), panel('error')])
    expect(namesOf(legend).join(' ')).toBe('(a) C₁ C₂ (b–d) Best median ± MAD (e) x y')
    expect(caption).toMatch(/^\(a\) Lines .* \(b–d\) Colour .* \(e\) Lines /)
  })

  it('heads panels, and names overlaid curves, by what differs', async () => {
    const { panels } = await draw([panel('gain'), panel('short')])
    expect(panels.map(({ title }) => title)).toEqual(['M = 100', 'M = 50'])
    expect(namesOf((await draw([overlay(['gain', 'short'])])).legend)).toEqual(['M = 100', 'M = 50'])
  })

  it('leads an overlay with the metric that sums the task up', async () => {
    const orders = ['C1', 'C2', 'C3', 'C4', 'C5', 'Csum']
    const plotsOf = async (axes) => {
      const page = pageOf(overlay(['one', 'other']))
      const { figure } = await drawPage(page, { results: () => resultsWith(axes, orders) })
      return figure.panels.map(({ key }) => key)
    }
    expect(await plotsOf([])).toEqual(['Csum', 'capacity'])
    expect(await plotsOf([axis('G', six)])).toEqual(['Csum', 'C1', 'C2', 'C3'])
  })

  it('gives the bars of each overlaid run a colour of their own', async () => {
    const page = pageOf(overlay([...'abcdefghijkl']))
    const { legend } = (await drawPage(page, { results: () => resultsWith([]) })).figure
    expect(new Set(legend.map(({ color }) => color)).size).toBe(12)
  })

  it('names an overlaid curve in one way, whether a value is set, held at a slice or swept', async () => {
    const gains = { parameter: 'input.gain', values: six }
    const lengths = { parameter: 'input.maskLength', values: [10, 50] }
    const overlaid = async (...drafts) => {
      const results = (r) => {
        const study = parseStudy({ task: { kind: 'capacity' }, ...drafts[r] })
        return { ...resultsWith(axesOf(study)), study }
      }
      const page = pageOf(overlay([...drafts.keys()], { slices: { 'input.maskLength': 50 } }))
      const { legend, panels } = (await drawPage(page, { results })).figure
      return [...namesOf(legend), panels[0].remark]
    }
    expect(await overlaid({ sweep: [gains] }, { sweep: [gains, lengths] })).toEqual([
      'M = 100',
      'M = 50',
      undefined,
    ])
    expect(await overlaid({ input: { maskLength: 50 } }, { sweep: [gains, lengths] })).toEqual([
      'G = 2 (level)',
      'G swept',
      'at Mask length M = 50',
    ])
  })

  it('has one plot for a run that is added as a panel, and of maps that of the total', async () => {
    const closeUp = { scales: { G: { closeUp: 3 } }, width: 86 }
    const { panels } = await draw([panelOfRun('gain', closeUp), panelOfRun('map', {})])
    expect(panels.map(({ key }) => key)).toEqual(['capacity', 'Csum'])
  })

  it('shares the scales that are asked for, with a limit that was set and the logarithm of the first plot', async () => {
    const limitsOf = async (panels, sharedScales) =>
      (await draw(panels, { sharedScales })).panels.map(({ x, y }) => [x.max, y.min, y.max, Boolean(y.log)])
    const [long, short] = await limitsOf([panel('gain'), panel('short')], [])
    expect(short[2]).toBeLessThan(long[2] / 2)
    expect(await limitsOf([panel('gain'), panel('short')], ['vertical'])).toEqual([
      [6, long[1], long[2], false],
      [2, long[1], long[2], false],
    ])
    const [first, second] = await limitsOf(
      [panel('short', { scales: { capacity: { log: true, max: 40 } } }), panel('gain')],
      ['horizontal', 'vertical'],
    )
    expect([first, second]).toEqual([[6, expect.closeTo(9, 0), 40, true], first])
  })

  it('a shared quantity hides nothing of a plot that has it on another axis', async () => {
    const { panels } = await draw([panel('short'), panel('turned', { onePlot: true })], {
      sharedScales: ['horizontal'],
    })
    expect(panels[1].y.max).toBeGreaterThanOrEqual(6)
  })

  it('restyles a curve and its entry of the legend alike, and drops an entry with an empty text', async () => {
    const curves = {
      short: { label: '\\beta', color: '#aa0000', dash: 'dotted', marker: 'square' },
      gain: { label: '' },
    }
    const { panels, legend } = await draw([overlay(['gain', 'short'], { curves, metrics: ['C1'] })])
    expect(legend).toMatchObject([{ name: 'β', color: '#aa0000', swatch: 'dotted', marker: 'square' }])
    expect(panels[0].marks.filter(({ color }) => color === '#aa0000')).toMatchObject([
      { kind: 'area' },
      { kind: 'line', dash: 'dotted' },
      { kind: 'dots', marker: 'square' },
    ])
  })

  it('puts a legend where its panel says, or else where the page does', async () => {
    const { panels, legend, legendSide } = await draw(
      [
        panel('gain', { legend: 'top-left' }),
        panel('map', { legend: 'none', onePlot: true }),
        panel('error'),
      ],
      { legend: 'below' },
    )
    expect(panels.map((plot) => plot.legend?.corner)).toEqual(['top-left', undefined, undefined])
    expect([namesOf(legend), legendSide]).toEqual([['(c)', 'x', 'y'], 'below'])
  })
})

describe('the numbers of a figure', () => {
  it('are those of its metrics at its slice', async () => {
    const lines = await csvOf(panel('deep', { metrics: ['Csum'], slices: { S: 8 } }))
    expect([lines.length, lines[0], lines[2]]).toEqual([
      37,
      'A,B,S,metric,median,mad,q25,q75,n',
      '1,2,8,Csum,1281,0.5,1280,1283,3',
    ])
  })

  it('say which panel and which curve they belong to', async () => {
    expect(
      await csvOf(panel('short', { metrics: ['C2'] }), overlay(['gain', 'short'], { metrics: ['C1'] })),
    ).toEqual(
      expect.arrayContaining([
        'panel,G,run,metric,median,mad,q25,q75,n',
        'a,2,,C2,21,0.5,20,23,3',
        'b,2,M = 50,C1,20,0.5,19,22,3',
      ]),
    )
  })

  it('hold no formula for a spreadsheet', async () => {
    const source = { kind: 'comparison', runs: [{ runId: 'short', name: '=1+1' }] }
    expect((await csvOf({ source, settings: {} }))[1]).toMatch(/^"'=1\+1",1,C1,/)
  })
})

it('the best point is the best of the shown slice, by the chosen metric', () => {
  expect(findBestPoint(runs.deep, {})).toBe(35 * 2)
  expect(findBestPoint(runs.deep, { metrics: ['nrmse:x'], slices: { S: 8 } })).toBe(1)
})

it('a damaged figure names its fault', () => {
  expect(() => readSavedFigure({ id: '1', name: 'Mine', panels: [], settings: { width: 1 } })).toThrow(
    /"Mine" is damaged.*settings\.width.*from 50/,
  )
  expect(() => readSavedFigure({ id: '1', name: 'Mine', panels: [], settings: { wide: 90 } })).toThrow(
    'unknown key "wide"',
  )
})

it.each([
  ['$a_1$', 'a₁'],
  ['\\beta_1 and a_2', 'β₁ and a₂'],
  ['$\\Delta t$ ($\\mu$s)', 'Δt (μs)'],
  ['$10^{-3}$ cm^2', '10⁻³ cm²'],
  ['V_{th}', 'V_t_h'],
  ['$V_\\mathrm{g}^{\\alpha} - 1$', 'V_g^α − 1'],
  ['V_g \\pm 1', 'V_g ± 1'],
  ['T ($^\\circ$C), $90^{\\circ}$', 'T (°C), 90°'],
])('the label %s is typeset as %s', (typed, drawn) => {
  const marked = typeset(typed)
  expect(marked).not.toMatch(/[_^]/)
  expect(marked.replaceAll('\ufdd0', '_').replaceAll('\ufdd1', '^')).toBe(drawn)
})

it.each([
  'I_drain',
  'run_2024_01',
  'sample_3',
  '$5 and $10',
  'C:\\data\\new',
  '\\constructor',
  '50% {of} it',
  'a_',
])('the label %s stays as it is', (typed) => {
  expect(typeset(typed)).toBe(typed)
})
