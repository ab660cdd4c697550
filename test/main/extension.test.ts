// The worked examples of docs/architecture.md: a device, a task and a fitted model, each one file and one entry in a list.
import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { formSectionsOf } from '../../src/core/study/fields'
import { studiesFromFit } from '../../src/core/study/fitted-studies'
import { createApiHandler } from '../../src/main/api-handler'
import { ramps, withNoise } from '../fitting/synthetic'
import { csvRows, Sandbox } from './hyslab'
import { serviceInProcess } from './in-process'

vi.mock('../../src/core/devices/kinds', async (original) => ({
  deviceKinds: [...(await original()).deviceKinds, (await import('./extension/leaky')).leaky],
}))
vi.mock('../../src/core/tasks/kinds', async (original) => ({
  taskKinds: [...(await original()).taskKinds, (await import('./extension/power')).power],
}))
vi.mock('../../src/core/fitting/models/kinds', async (original) => ({
  models: [...(await original()).models, (await import('./extension/backlash')).backlash],
}))

/** The calls of the interface, on a new project. `run` gives the id of a run that has finished. */
async function openApi() {
  const service = await serviceInProcess(new Sandbox().path('project'))
  const handle = createApiHandler(service, { preferences: () => ({}) })
  async function call(method, request) {
    const reply = await handle(method, request)
    if (!reply.ok) throw new Error(reply.message)
    return reply.value
  }
  async function run(draft) {
    const { id } = await call('startRun', { studyId: (await call('saveStudy', { draft })).id })
    await service.queue.find(id).outcome
    return id
  }
  const exported = async (method, request) =>
    Buffer.from((await call(method, request)).download.bytes).toString()
  return { call, run, exported }
}

async function runThroughApi(draft) {
  const api = await openApi()
  return { ...api, runId: await api.run(draft) }
}

const memoryOfLeaky = {
  task: { kind: 'memory', maxDelay: 2 },
  device: { kind: 'leaky' },
  input: { mask: [[1]] },
  split: { train: 10_000, test: 40_000 },
  realisations: 1,
  sweep: [{ parameter: 'device.leak', values: [0.2, 0.5, 0.8] }],
}

test('a device with no thresholds is run, swept, drawn and exported', async () => {
  const { call, exported, runId } = await runThroughApi(memoryOfLeaky)
  const capacities = csvRows(await exported('exportCsv', { runId })).filter(
    ({ metric }) => metric !== 'MCsum',
  )
  expect(capacities).toHaveLength(9)
  // x = leak·Σ rᵈ·u(k − d), with r = 1 − leak, holds the share (1 − r²)·r²ᵈ of u(k − d).
  for (const { 'device.leak': leak, metric, median } of capacities) {
    const r = 1 - leak
    expect(Math.abs(median - (1 - r ** 2) * r ** (2 * metric.slice('MC'.length)))).toBeLessThan(0.015)
  }

  const svg = (source) => exported('exportFigure', { source, settings: {}, format: 'svg', dpi: 96 })
  const device = { kind: 'device', draft: memoryOfLeaky }
  const drawn = [
    await svg({ kind: 'run', runId }),
    await svg({ kind: 'point', runId, point: 1, realisation: 0, target: 1 }),
    await svg(device),
  ]
  expect(drawn).toEqual(['>Leak<', '>Weight<', '>Response I<'].map((text) => expect.stringContaining(text)))
  expect(drawn.join()).not.toMatch(/NaN|[Bb]ranch|[Tt]hreshold|[Ll]oop/)
  const { columns, rows } = await call('table', { source: device, page: 0 })
  expect(columns).toEqual(['sample', 'step', 'drive', 'response'])
  // At the first point of the sweep.
  expect(rows[1][3]).toBeCloseTo(0.8 * rows[0][3] + 0.2 * rows[1][2], 12)
  expect(await call('runWarnings', { runId })).toEqual([])
})

test('it has a form, joins a network, and is refused only what needs a loop', async () => {
  const [, { fields }] = formSectionsOf(memoryOfLeaky)
  expect(fields).toMatchObject([{ path: 'device.leak', label: 'Leak', default: 0.5 }])
  const network = { nodes: 3, spread: 0.1, topology: 'ring', coupling: 0.5 }
  const draft = { ...memoryOfLeaky, input: { maskLength: 1 }, split: {}, sweep: [], network }
  const { call, runId } = await runThroughApi(draft)
  // One node alone holds 0.25 of past inputs.
  expect((await call('summary', { runId })).points[0].at(-1).median).toBeGreaterThan(1)
  expect((await call('outlook', { draft })).warnings).toEqual([])
  const { problems } = await call('checkStudy', { draft: { ...draft, task: { kind: 'consistency' } } })
  expect(problems).toEqual([{ path: 'task.kind', message: expect.stringContaining('this device has none') }])
})

test('a new task is scored beside its baseline', async () => {
  const draft = { task: { kind: 'power' }, realisations: 2, baselines: ['linear'] }
  const { exported, runId } = await runThroughApi(draft)
  const [device, linear] = csvRows(await exported('exportCsv', { runId }))
  // The best line leaves 1 − (1/5)² / (1/3 · 1/7) = 0.4² of the variance of u³.
  expect(linear).toMatchObject({ metric: 'linear:nrmse:y', median: expect.closeTo(0.4, 1.5) })
  expect(device.median).toBeLessThan(0.1)
})

test('a new model is cross-validated, chosen, run, drawn and reported', async () => {
  const { call, run, exported } = await openApi()
  const drive = ramps([0, 2, -2, 1.5, -1, 0.8, -1.6, 2, -0.4, 1.2, -2, 2], 0.04)
  let p = 0
  const response = drive.map((v) => 3 * (p = Math.min(Math.max(p, v - 0.3), v + 0.3)) + 1)
  const rows = Array.from(withNoise(response, 0.003), (i, k) => `${drive[k]},${i}`)
  const { file } = await call('importData', {
    name: 'gear.csv',
    bytes: Buffer.from(['V,I', ...rows].join('\n')),
  })
  const device = { kind: 'measured', file, model: 'auto' }
  expect(formSectionsOf({ device })[1].fields.find(({ label }) => label === 'Model').choices).toContain(
    'backlash',
  )

  // Only the noise is left: 0.003 of a response whose standard deviation is about 2.6.
  const fit = await call('fitDevice', { device })
  expect(fit.summary).toMatchObject({ model: 'backlash', errors: { backlash: expect.closeTo(0.00115, 3.7) } })
  expect(fit.findings[0]).toBe('Model: backlash, because it predicts best.')

  const [ready] = studiesFromFit({ name: 'Gear', device }, fit, { tasks: ['memory'], isNoiseless: true })
  const small = { ...ready, realisations: 1, split: { train: 600, test: 300 } }
  const runId = await run(small)
  const { study } = await call('checkStudy', { draft: small })
  const parameters = {
    slack: expect.closeTo(0.3, 9),
    slope: expect.closeTo(3, 3),
    offset: expect.closeTo(1, 3),
  }
  expect(study.device.equations.parameters).toEqual(parameters)

  // The true device, written by hand and scaled alike, has the same scores at the best drive.
  const best = await call('bestDrive', { runId })
  const truth = {
    kind: 'equations',
    state: { p: 0 },
    update: { p: 'clamp(p, V - 0.3, V + 0.3)' },
    response: 'p / 1.7',
  }
  const [own, wanted] = await Promise.all(
    [best, { ...best, device: truth }].map(
      async (draft) =>
        (await call('summary', { runId: await run({ ...draft, search: {} }) })).points[0][0].median,
    ),
  )
  expect(wanted).toBeGreaterThan(0.1)
  expect(own).toBeCloseTo(wanted, 3)

  const page = await exported('exportDevicePage', { runId })
  expect(page).toMatch(/Model: backlash[^]*Memory[^]*<svg[^]*held out 0\.001/)
  const { paragraphs } = await call('methods', { source: { kind: 'run', runId } })
  expect(paragraphs[0]).toMatch(/simulated by a play operator, fitted to .*gear\.csv.* NRMSE of 0\.001/)
  expect(page).toMatch(/plausible: /)
  expect(await call('runWarnings', { runId })).toMatchObject([{ code: 'too-little-noise' }])
})

test.each(['leaky', 'power', 'backlash'])('the manual shows %s as it is tested', (name) => {
  const code = readFileSync(new URL(`extension/${name}.ts`, import.meta.url), 'utf8').replace(
    /^import .*\n+/gm,
    '',
  )
  expect(readFileSync(new URL('../../docs/architecture.md', import.meta.url), 'utf8')).toContain(code)
})
