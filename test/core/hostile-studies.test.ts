import fc from 'fast-check'
import { expect, it } from 'vitest'
import { InputError } from '../../src/core/input-error'
import { presets } from '../../src/core/presets'
import { perMaskCsv, summaryCsv } from '../../src/core/results/csv'
import { summarise } from '../../src/core/results/summary'
import { deviceKinds } from '../../src/core/devices/registry'
import { sectionsOf } from '../../src/core/study/fields'
import { withValue } from '../../src/core/study/paths'
import { resolveStudy } from '../../src/core/study/resolve'
import { taskKinds } from '../../src/core/tasks/registry'
import { repeatCommand } from '../../src/renderer/form/command-text'
import { runStudy, tableOf } from './run-study'

const table = tableOf({
  x: Array.from({ length: 300 }, (_, k) => Math.sin(k / 5)),
  y: Array.from({ length: 300 }, (_, k) => Math.cos(k / 5)),
})

function expectStudyOrClearError(draft) {
  try {
    expect(resolveStudy(draft, { task: table, device: table }).realisations).toBeGreaterThan(0)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    expect(error.message).not.toMatch(/undefined|\[object|Invalid input|^$/)
  }
}

it('any JSON gives a study or a clear error', () => {
  fc.assert(fc.property(fc.jsonValue(), expectStudyOrClearError), { seed: 7, numRuns: 300 })
})

it('so does any edit to any setting of any kind of study', () => {
  const kinds = Object.keys(taskKinds).flatMap((task) =>
    Object.keys(deviceKinds).map((device) => ({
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
    const paths = [...sectionsOf(draft).flatMap(({ fields }) => fields.map(({ path }) => path)), ...unlisted]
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
  [{ device: { kind: 'tanh' }, split: { train: 2e6 } }, /100 million/],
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
  for (const csv of [
    summaryCsv(summarise(scores)),
    Buffer.from(perMaskCsv(scores.columns, scores.rows())).toString(),
  ]) {
    expect(csv).toContain('nrmse:=cmd|x!A1')
    expect(csv).toMatch(/^-0\.5,/m)
    expect(csv).not.toMatch(/(^|,)"?[=+@]/m)
  }
})

it.each([
  ['/data/run-1', '/data/run-1'],
  ["/it's $(x)", `'/it'\\''s $(x)'`],
  ["C:\\it's $x", `'C:\\it''s $x'`],
])('the folder %s is one word in the command on show', (folder, word) => {
  expect(repeatCommand(folder, 'id')).toBe(`hyslab run ${word} --study id`)
})
