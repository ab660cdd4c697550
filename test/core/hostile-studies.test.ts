import fc from 'fast-check'
import { expect, it } from 'vitest'
import { InputError } from '../../src/core/base/input-error'
import { withValue } from '../../src/core/base/paths'
import { kindName } from '../../src/core/base/registry'
import { deviceRegistry } from '../../src/core/devices/registry'
import { readyEquations } from '../../src/core/devices/equations/ready-made'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { runFigure } from '../../src/core/figures/run-figure'
import { findWarnings } from '../../src/core/results/checks/checks'
import { perMaskCsv, summaryCsv } from '../../src/core/results/csv'
import { gatherResults, summarise } from '../../src/core/results/summary'
import { formSectionsOf } from '../../src/core/study/fields'
import { presets } from '../../src/core/study/presets'
import { resolveStudy } from '../../src/core/study/resolve'
import { taskRegistry } from '../../src/core/tasks/registry'
import { repeatCommand } from '../../src/core/results/shell-command'
import { runStudy, tableOf } from './run-study'

const table = tableOf({
  x: Array.from({ length: 300 }, (_, k) => Math.sin(k / 5)),
  y: Array.from({ length: 300 }, (_, k) => Math.cos(k / 5)),
})

/** Gives what `act` gives, or nothing if it refuses in plain words. */
function unlessClearlyRefused(act) {
  try {
    return act()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    expect(error.message).not.toMatch(/undefined|\[object|Invalid input|^$/)
  }
}

function expectStudyOrClearError(draft) {
  const study = unlessClearlyRefused(() => resolveStudy(draft, { task: table, device: table }))
  if (study) expect(study.realisations).toBeGreaterThan(0)
}

const between = (min, max) => fc.double({ min, max, noNaN: true })
const whole = (min, max) => fc.integer({ min, max })
const some = (shape) => fc.record(shape, { requiredKeys: [] })
const delays = fc.uniqueArray(whole(1, 12), { maxLength: 2 })

/** Tiny studies of any simulated kind. Most are valid, and the rest break a rule between two settings. */
const likelyStudy = fc.record({
  task: fc.constantFrom(
    ...[
      'capacity',
      'lorenz',
      'memory',
      'narma',
      'consistency',
      'henon',
      'waves',
      'parity',
      'sine-square',
    ].map((kind) => ({ kind })),
    { kind: 'ipc', maxDegree: 2 },
    { kind: 'closed-loop', length: 10 },
    { kind: 'closed-loop-series', file: 'a' },
    { kind: 'ranks', streamLength: 4 },
    { kind: 'series', file: 'a' },
  ),
  device: fc.oneof(
    fc.constant({ kind: 'equations', ...readyEquations['volatile-memristor'].equations }),
    fc.record({
      kind: fc.constantFrom('two-branch', 'polynomial', 'tanh', 'preisach'),
      thresholdNoise: fc.constantFrom(0, 0.2),
      initialBranch: whole(1, 2),
    }),
  ),
  input: fc.record({ maskLength: whole(1, 6), gain: between(-5, 5), offset: between(-2, 2), delays }),
  network: some({
    nodes: whole(1, 3),
    spread: between(0, 1),
    topology: fc.constantFrom('ring', 'random'),
    coupling: between(-1, 1),
  }),
  readout: some({ ridge: between(0, 1), stateDelays: delays, bits: whole(0, 8) }),
  split: fc.record({ buffer: whole(10, 20), train: whole(1, 80), test: whole(10, 40) }),
  realisations: whole(1, 2),
  measures: fc.subarray(['firstThresholdStep', 'effectiveRank', 'jumps']),
  baselines: fc.subarray(['linear', 'nvar']),
  sweep: fc.subarray([
    { parameter: 'input.gain', values: [0, 3] },
    { parameter: 'readout.ridge', values: [0, 1e-3] },
  ]),
})

it('any JSON gives a clear error, or a study that runs, is checked and is drawn', () => {
  let finished = 0
  const runOrRefuse = (draft) => {
    const data = draft?.task?.file && { task: table }
    const scores = unlessClearlyRefused(() => runStudy(draft, data))
    if (!scores) return
    finished++
    expect(resolveStudy(scores.study, data)).toEqual(scores.study)
    expect(scores.done).toBe(scores.total)
    const results = gatherResults(scores)
    const warnings = findWarnings({ study: scores.study, series: new SeriesCache(data), scores })
    expect(
      [...summaryCsv(results)].join('') + runFigure(results, {}).caption + JSON.stringify(warnings),
    ).not.toMatch(/NaN|Infinity|undefined/)
  }
  fc.assert(fc.property(fc.oneof(fc.jsonValue(), likelyStudy), runOrRefuse), { seed: 7, numRuns: 600 })
  expect(finished).toBeGreaterThan(150)
})

it('any edit to any setting of any kind of study gives a study or a clear error', () => {
  const kinds = taskRegistry.all.map(kindName).flatMap((task) =>
    deviceRegistry.all.map(kindName).map((device) => ({
      task: { kind: task, file: task === 'series' ? 'a' : undefined },
      device: { kind: device, file: ['measured', 'recorded'].includes(device) ? 'a' : undefined },
    })),
  )
  const drafts = [...presets.map(({ draft }) => draft), ...JSON.parse(JSON.stringify(kinds))]
  const unlisted = [
    'sweep',
    'sweep.0',
    'sweep.0.values',
    'sweep.0.parameter',
    'figure',
    'figure.scales.a',
    'figure.width',
    'input.mask',
    'task.import',
    'device.branch1',
    'device.kind',
    '__proto__',
    'task.constructor',
  ]
  const values = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(0, 1, -1, 0.5, 3, 1e9, 1e300, [], [1], [[1]], 'x', 'settings'),
  )
  const edited = fc.constantFrom(...drafts).chain((draft) => {
    const paths = [
      ...formSectionsOf(draft).flatMap(({ fields }) => fields.map(({ path }) => path)),
      ...unlisted,
    ]
    return fc
      .array(fc.tuple(fc.constantFrom(...paths), values), { maxLength: 2 })
      .map((edits) => edits.reduce((at, edit) => withValue(at, ...edit), draft))
  })
  fc.assert(fc.property(edited, expectStudyOrClearError), { seed: 7, numRuns: 1500 })
})

it.each([
  [{ input: { maskLength: 1e9 } }, /from 1 to 4000/],
  [{ split: { train: 1e12 } }, /to 2000000/],
  [{ realisations: 1e9 }, /to 1000000/],
  [{ network: { nodes: 4000 } }, /400000 features, over the limit/],
  [{ task: { kind: 'ipc', maxDegree: 5, maxDelay: 3 }, split: { train: 2e6 } }, /100 million/],
  [{ task: { kind: 'ipc', maxDegree: 20, maxDelay: 100 } }, /2000 targets/],
  [
    {
      sweep: ['a1', 'a2', 'b1'].map((key) => ({ parameter: `device.${key}`, from: 0, to: 1, steps: 10_000 })),
    },
    /100000 points/,
  ],
])('%j, which no machine could hold, is refused by its limit', (settings, message) => {
  expect(() => resolveStudy({ task: { kind: 'capacity' }, ...settings })).toThrow(message)
})

it('a column named as a formula starts no cell of a CSV, and negative numbers stay numbers', () => {
  const data = { task: tableOf({ '=cmd|x!A1': table.values[0] }) }
  const sweep = [{ parameter: 'device.b1', values: [-0.5] }]
  const scores = runStudy(
    { task: { kind: 'series', file: 'a' }, realisations: 1, baselines: ['linear'], sweep },
    data,
  )
  for (const csv of [summaryCsv(summarise(scores)), perMaskCsv(scores)].map((pieces) =>
    [...pieces].join(''),
  )) {
    expect(csv).toContain('nrmse:=cmd|x!A1')
    expect(csv).toMatch(/^-0\.5,/m)
    expect(csv).not.toMatch(/(^|,)"?[=+@]/m)
  }
})

it.each([
  ['/data/run-1', '/data/run-1'],
  ["/it's $(x)", `'/it'\\''s $(x)'`],
  ["C:\\Lüdge's 5% R&D", `"C:\\Lüdge's 5% R&D"`],
  ['\\\\server\\home$\\p', '"\\\\server\\home$\\p"'],
  ["C:\\it's $(x)", `"C:\\it's $(x)"`, `'C:\\it''s $(x)'`],
  ['C:\\%PATH%', '"C:\\\\"%"PATH"%""', `'C:\\%PATH%'`],
  ['C:\\', '"C:\\\\"', `'C:\\'`],
])('the folder %s is one word in the command on show', (folder, ...words) => {
  const shells = words.length > 1 ? ['cmd.exe', 'PowerShell'] : []
  expect(repeatCommand(folder, 'study', 'id')).toEqual(
    words.map((word, i) => ({ shell: shells[i], text: `hyslab run ${word} --study id` })),
  )
})
