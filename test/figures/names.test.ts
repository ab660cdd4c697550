// Whatever a user calls things, every kind of figure shows the names whole, on the page and apart.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { buildModel } from '../../src/core/devices/registry'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { traceDevice } from '../../src/core/engine/trace'
import { pageOf } from '../../src/core/figures/document'
import { drawPage } from '../../src/core/figures/page'
import { typeset, withoutScripts } from '../../src/core/figures/tex-label'
import { gatherResults } from '../../src/core/results/summary'
import { legendCorners, legendSides } from '../../src/core/study/figure-settings'
import { runStudy } from '../core/run-study'
import { draw, faultsOf } from './drawn'
import { axis, resultsWith } from './results'

const RUNS = { seed: 1, numRuns: 7, endOnFailure: true }

/** A small run, as a host would supply it. `change` puts other names into its mask. */
function inputsOf(task, test = 200) {
  const scores = runStudy({
    task,
    split: { buffer: 30, train: 400, test },
    input: { maskLength: 10 },
    realisations: 2,
  })
  const { study } = scores
  const series = new SeriesCache().load(study)
  const detail = new SingleMask(study, series, 0).evaluate()
  return (change?) => ({
    scores: () => scores,
    results: () => gatherResults(scores),
    evaluateMask: async () => ({ study, detail: { ...detail, ...change?.(detail) } }),
    traceDevice: async () => ({ study, trace: traceDevice(study, buildModel(study.device), series, 0) }),
    replayFit: async () => ({
      study,
      plot: {
        rows: [
          [0, 0, 0.1],
          [1, 2, 1.9],
        ],
        error: 0.1,
      },
    }),
  })
}
const [sineSquare, lorenz, closedLoop] = [
  inputsOf({ kind: 'sine-square' }),
  inputsOf({ kind: 'lorenz' }),
  inputsOf({ kind: 'closed-loop' }, 1000),
]

const run = { kind: 'run', runId: 'a' }
const [three, eight] = [3, 8].map((length) => Array.from({ length }, (_, i) => i + 1))
const pairs = [
  [0, 1],
  [2, 3],
]
const ofTargets = (axes, names) =>
  resultsWith(
    axes,
    names.map((name) => `nrmse:${name}`),
  )
const ofClasses = (classes) =>
  sineSquare(() => ({
    confusion: { classes, counts: classes.map((_, row) => classes.map((_, c) => 100 * row + c)) },
  }))
const overlay = (names) => ({ kind: 'comparison', runs: names.map((name, r) => ({ runId: `${r}`, name })) })
const labelled = (quantities, names) => ({
  scales: Object.fromEntries(names.map((label, n) => [quantities[n], { label }])),
})

/** For each kind of figure: the most names that it shows, and how to draw it with them. `typed` names may hold TeX. */
const kinds = {
  'confusion matrix': [50, (names) => ({ sources: [run], inputs: ofClasses(names) })],
  'bars of targets': [64, (names) => ({ sources: [run], inputs: { results: () => ofTargets([], names) } })],
  'curves of targets': [
    64,
    (names) => ({ sources: [run], inputs: { results: () => ofTargets([axis('G', three)], names) } }),
  ],
  maps: [
    5,
    (names) => ({
      sources: [run],
      inputs: { results: () => ofTargets([axis(names[0], eight), axis(`${names.at(-1)}.`, eight)], names) },
    }),
  ],
  histograms: [
    5,
    (names) => {
      const scores = Object.fromEntries(names.map((name) => [`nrmse:${name}`, eight]))
      const results = () => ({ ...ofTargets([], names), masks: { point: 0, scores } })
      return { sources: [run], inputs: { results }, settings: { style: 'histogram' } }
    },
  ],
  'overlaid curves': [
    20,
    (names) => ({
      sources: [overlay([...names, 'Other'])],
      inputs: { results: () => resultsWith([axis('G', three)]) },
    }),
  ],
  'overlaid bars': [
    20,
    (names) => ({ sources: [overlay([...names, 'Other'])], inputs: { results: () => resultsWith([]) } }),
  ],
  'page of studies': [
    5,
    (names) => {
      const studies = [...names, 'Other']
      const results = (r) => {
        const own = resultsWith([axis('G', three)])
        return { ...own, study: { ...own.study, name: studies[r] } }
      }
      return { sources: studies.map((_, runId) => ({ kind: 'run', runId })), inputs: { results } }
    },
  ],
  'point of a classification': [
    50,
    (names) => ({ sources: [{ ...run, kind: 'point', point: 0, target: 0 }], inputs: ofClasses(names) }),
  ],
  'point of a prediction': [
    1,
    (targetNames) => ({
      sources: [{ ...run, kind: 'point', point: 0, target: 0 }],
      inputs: lorenz(() => ({ targetNames })),
    }),
  ],
  forecast: [
    2,
    (names) => ({
      sources: [run],
      inputs: closedLoop(({ freeRun }) => ({ freeRun: { ...freeRun, names } })),
    }),
  ],
  recording: [
    1,
    ([response]) => {
      const waveform = { opening: pairs, scatter: pairs, firstStep: 0, error: 0.1 }
      return {
        sources: [{ ...run, kind: 'recording' }],
        inputs: { matchRecording: async () => ({ response, waveform }) },
      }
    },
  ],
  device: [
    3,
    (names) => ({
      sources: [{ kind: 'device' }],
      inputs: lorenz(),
      settings: labelled(['drive', 'response', 'step'], names),
      typed: true,
    }),
  ],
  fit: [
    3,
    (names) => ({
      sources: [{ kind: 'fit' }],
      inputs: lorenz(),
      settings: labelled(['drive', 'response', 'miss'], names),
      typed: true,
    }),
  ],
}

const PIECES = [
  'a',
  'W',
  'Iris-versicolor',
  'WALKING_DOWNSTAIRS',
  ' of the ',
  ' ',
  '歩行',
  '한국어',
  'é',
  '<b>',
  '&amp;',
  '{a|x}',
  '$V_{th}$',
  '\\mu',
  ' = ',
  '"',
  '0.25',
]
const text = (most) =>
  fc
    .array(fc.constantFrom(...PIECES), { maxLength: most, size: 'max' })
    .map((pieces) => pieces.join('').slice(0, 190))
/** Each is marked at both ends, so that none is a part of another. */
const namesUpTo = (most) =>
  fc
    .constantFrom(1, 3, 40)
    .chain((pieces) => fc.array(text(pieces), { minLength: 1, maxLength: most, size: 'max' }))
    .map((names) => names.map((name, n) => `n${n}${name}z`))
const pages = fc.record(
  {
    title: text(30),
    width: fc.constantFrom(50, 86, 140, 183),
    height: fc.constantFrom(30, 120),
    columns: fc.integer({ min: 1, max: 4 }),
    legend: fc.constantFrom(...legendSides, ...legendCorners),
  },
  { requiredKeys: [] },
)

async function drawKind(kind, names, page = {}) {
  const { sources, inputs, settings = {}, typed } = kinds[kind][1](names)
  const panels = sources.map((source) => ({ source, settings }))
  return { ...draw((await drawPage({ panels, settings: page }, inputs)).figure, page), typed }
}

const unspaced = (text) => text.replace(/\s/g, '')
const asTypeset = (text) => withoutScripts(typeset(text))

it.each(Object.keys(kinds))(
  '%s: no name is lost or cut, and no text leaves the page or meets another',
  (kind) =>
    fc.assert(
      fc.asyncProperty(namesUpTo(kinds[kind][0]), pages, async (names, page) => {
        const { typed, ...drawn } = await drawKind(kind, names, page)
        expect(faultsOf(drawn)).toEqual([])
        const shown = unspaced(drawn.boxes.map(({ text }) => text).join(''))
        const wanted = [asTypeset(page.title ?? ''), ...(typed ? names.map(asTypeset) : names)]
        expect(wanted.filter((name) => !shown.includes(unspaced(name)))).toEqual([])
        expect(drawn.svg).not.toMatch(/NaN|<b>/)
      }),
      {
        ...RUNS,
        examples: [[Array.from({ length: kinds[kind][0] }, (_, n) => `WALKING_DOWNSTAIRS_${n}z`), {}]],
      },
    ),
)

describe('a confusion matrix', () => {
  /** The labels that stand beside the row, and under the column, of the cell with this count. */
  function labelsOf({ boxes, page }, count) {
    const { plot } = page.frames[1]
    const cell = boxes.find(({ text }) => text === String(count))
    const isLevel = (box, from, to) => Math.abs(box[from] + box[to] - cell[from] - cell[to]) < 0.2
    const beside = boxes.find((box) => isLevel(box, 'y0', 'y1') && Math.abs(plot.x - box.x1) < 1)
    const under = boxes.find((box) => isLevel(box, 'x0', 'x1') && Math.abs(box.y0 - plot.y - plot.height) < 1)
    return [beside?.text, under?.text]
  }

  it.each([
    [['Iris-setosa', 'Iris-versicolor', 'Iris-virginica']],
    [['LAYING', 'WALKING_DOWNSTAIRS', 'SITTING', 'STANDING']],
  ])('has the names %j at their rows and columns', async (classes) => {
    expect(labelsOf(await drawKind('confusion matrix', classes), 201)).toEqual([classes[2], classes[1]])
  })

  it('has keys there for names that are too long, which the foot of the page explains', async () => {
    const drawn = await drawKind('confusion matrix', ['A long name. '.repeat(12), 'Second', 'Third'])
    expect(labelsOf(drawn, 201)).toEqual(['#3', '#2'])
    expect(drawn.boxes.map(({ text }) => text)).toEqual(expect.arrayContaining(['#2 Second', '#3 Third']))
  })
})

it('a page tells which mask each panel shows, so that its tables can be exported', async () => {
  const point = { ...run, kind: 'point', point: 0, realisation: 1, target: 0 }
  const panels = [
    { source: run, settings: {} },
    { source: run, settings: { onePlot: true } },
    { source: point, settings: {} },
  ]
  const view = await drawPage({ panels, settings: {} }, sineSquare())
  expect(view.panels.map(({ mask }) => mask?.choice)).toEqual([
    { runId: 'a', point: 0, realisation: 0 },
    undefined,
    { runId: 'a', point: 0, realisation: 1 },
  ])
})

it('a point shows the spread of the metric that is asked for', async () => {
  const source = { ...run, kind: 'point', point: 0, target: 0, metric: 'chance' }
  const { figure } = await drawPage(pageOf({ source, settings: {} }), sineSquare())
  expect(figure.panels[0].x.name).toBe('Chance level')
})
