// The window's stores, on a service in this process.
import { encode } from '@msgpack/msgpack'
import { createPinia, disposePinia, setActivePinia } from 'pinia'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { nextTick } from 'vue'
import { counting, InputError } from '../../src/core/base'
import { createApiHandler } from '../../src/main/api-handler'
import { buildForm } from '../../src/renderer/form/form-model'
import { parseNumbers } from '../../src/renderer/form/number-text'
import { call } from '../../src/renderer/host/client'
import { useFigures } from '../../src/renderer/stores/figures'
import { useFits } from '../../src/renderer/stores/fits'
import { useImport } from '../../src/renderer/stores/import'
import { useKeptImport } from '../../src/renderer/stores/kept-import'
import { useNavigation } from '../../src/renderer/stores/navigation'
import { useNotices } from '../../src/renderer/stores/notices'
import { useProject } from '../../src/renderer/stores/project'
import { useRuns } from '../../src/renderer/stores/runs'
import { useStudies } from '../../src/renderer/stores/studies'
import { useStudyActions } from '../../src/renderer/stores/study-actions'
import { scratchFolder } from '../window/project-files'
import { serviceInProcess } from './in-process'

const transport = vi.hoisted(() => {
  const [hyslab, kept] = [{}, new Map()]
  // Nothing is saved by the clock, so that each test decides what has been saved.
  vi.stubGlobal('window', { hyslab, setTimeout() {}, clearTimeout() {} })
  vi.stubGlobal('navigator', { userAgent: 'Node.js' })
  vi.stubGlobal('sessionStorage', {
    getItem: (key) => kept.get(key),
    setItem: (key, text) => kept.set(key, text),
  })
  return hyslab
})

const SMALL = {
  task: { kind: 'capacity' },
  input: { maskLength: 4 },
  split: { train: 200, test: 100 },
  realisations: 2,
}

async function openPage() {
  const service = await serviceInProcess(scratchFolder())
  const handle = createApiHandler(service, { preferences: () => ({}), setPreferences() {} })
  transport.call = async (method, request) => encode(await handle(method, request), { ignoreUndefined: true })
  let [pinia, hear, unsubscribe] = []
  transport.subscribe = (listener) => {
    hear = listener
    return (unsubscribe = service.subscribe((event) => listener(JSON.parse(JSON.stringify(event)))))
  }
  const close = () => pinia && (unsubscribe(), disposePinia(pinia))
  async function load() {
    close()
    setActivePinia((pinia = createPinia()))
    await useProject().connect().then(useKeptImport().resume)
  }
  await load()
  onTestFinished(close)
  return {
    service,
    reload: load,
    hear: (event) => hear(event),
    inOtherTab: (method, request) => handle(method, { ...request, pageId: 'other' }),
    studies: useStudies(),
    actions: useStudyActions(),
    runs: useRuns(),
    notices: useNotices(),
  }
}

const addFile = async (name, lines) =>
  (await call('importData', { name, bytes: new TextEncoder().encode(lines.join('\n')) })).file

describe('changing the kind', () => {
  const cut = { file: 'data/0/a.csv', import: { lastLine: 3000 } }
  const series = { kind: 'series', ...cut, inputs: ['a'], targets: ['b'], horizon: 4 }

  async function change(draft, section, ...kinds) {
    const { actions, studies, notices } = await openPage()
    await actions.add(SMALL)
    studies.replace(draft)
    for (const kind of kinds) actions.changeKind(section, kind)
    return { ...studies.selected.draft, notice: notices.notice?.text }
  }

  it.each([
    [['labels'], { kind: 'labels', ...cut, inputs: ['a'] }],
    [['narma10'], { kind: 'narma10', ...cut }],
    [['lorenz'], { kind: 'lorenz', horizon: 4 }],
    [['lorenz', 'ranks', 'series'], series],
    [['lorenz', 'labels'], { kind: 'labels', ...cut, inputs: ['a'] }],
    [['lorenz', 'capacity'], { kind: 'capacity' }],
  ])('of an imported task to %j keeps how its file is read', async (kinds, task) =>
    expect((await change({ task: series }, 'task', ...kinds)).task).toEqual(task),
  )

  it('drops the baselines that do not suit, says so, and brings them back', async () => {
    const draft = { task: series, baselines: ['linear', 'persistence', 'history'] }
    expect(await change(draft, 'task', 'labels')).toMatchObject({
      baselines: ['linear', 'history'],
      notice: expect.stringContaining('Persistence'),
    })
    expect((await change(draft, 'task', 'closed-loop-series')).baselines).toEqual(['linear'])
    expect((await change(draft, 'task', 'consistency')).baselines).toBeUndefined()
    expect((await change(draft, 'task', 'consistency', 'series')).baselines).toEqual(draft.baselines)
  })

  it('of the device and back keeps typed equations', async () => {
    const device = { kind: 'equations', parameters: { k: 2 }, response: 'k * V' }
    expect((await change({ ...SMALL, device }, 'device', 'tanh', 'equations')).device).toEqual(device)
  })
})

it('undo stops at the start of the study on screen, and takes a deletion back only at once', async () => {
  const { actions, studies, notices } = await openPage()
  const drafts = () => studies.list.map(({ draft }) => [draft.name, draft.seed])
  await actions.add({ ...SMALL, name: 'First' })
  studies.set('seed', 5)
  await actions.add({ ...SMALL, name: 'Gone' })
  await actions.remove()
  await actions.undo()
  expect([drafts().length, notices.notice.text]).toEqual([2, 'Brought back "Gone".'])
  await actions.redo()
  expect(notices.notice.text).toMatch(/^Deleted "Gone"/)

  await actions.add({ ...SMALL, name: 'New' })
  studies.set('seed', 7)
  for (let presses = 0; presses < 4; presses++) await actions.undo()
  expect(drafts()).toEqual([
    ['First', 5],
    ['New', undefined],
  ])
  await actions.redo()
  expect(studies.selected.draft.seed).toBe(7)
})

it('a new study is the one that runs, whichever is opened meanwhile, and asking twice starts one', async () => {
  const { service, actions, runs, studies } = await openPage()
  const other = await actions.add({ ...SMALL, name: 'Other' })
  const starts = [1, 2].map(() => runs.startNew({ ...SMALL, name: 'Asked' }))
  await vi.waitUntil(() => studies.list.length === 2, { interval: 1, timeout: 60_000 })
  await actions.open(other)
  const [first, second] = await Promise.all(starts)
  expect(second).toEqual(first)
  expect(service.view().runs.map(({ id, study }) => [id, study.name])).toEqual([[first.runId, 'Asked']])
  expect(service.view().studies).toHaveLength(2)
})

it('a list with mixed commas is refused at its field, with the fix', async () => {
  await openPage()
  const draft = { ...SMALL, sweep: [{ parameter: 'input.gain', values: parseNumbers('1, 2,3') }] }
  const { problems } = await call('checkStudy', { draft })
  expect(buildForm(draft, problems).axes[0].error).toMatch(/"2,3" could be one number or several/)
})

describe('with a second tab', () => {
  it('its edit shows here, and neither the next edit nor undo takes it back', async () => {
    const { service, actions, studies, inOtherTab } = await openPage()
    const studyId = await actions.add(SMALL)
    studies.set('seed', 2)
    await studies.flush()
    const seen = [studies.selected.draft]
    await inOtherTab('saveStudy', { studyId, draft: { ...seen[0], notes: 'Theirs' }, seen })
    await nextTick()
    await actions.undo()
    studies.set('name', 'Mine')
    await studies.flush()
    expect(service.view().studies.map(({ draft }) => draft)).toEqual([
      { ...SMALL, seed: 2, notes: 'Theirs', name: 'Mine' },
    ])
  })

  it.each([3, 'not allowed'])('an edit to %j at the same time leaves the other as a copy', async (seed) => {
    const { service, actions, studies, notices, inOtherTab } = await openPage()
    const studyId = await actions.add({ ...SMALL, name: 'A' })
    studies.set('seed', seed)
    await inOtherTab('saveStudy', { studyId, draft: { ...SMALL, name: 'A', seed: 9 } })
    await studies.flush()
    studies.set('notes', 'Later')
    await studies.flush()
    expect(studies.list.map(({ draft }) => [draft.name, draft.seed])).toEqual([
      ['A', seed],
      ['A (other version)', 9],
    ])
    expect(service.view().studies).toHaveLength(2)
    expect(notices.notice.text).toContain('kept as "A (other version)"')
  })

  it('so does an edit to a figure, while edits in a row make no copy', async () => {
    const { service, inOtherTab } = await openPage()
    const [figures, figure] = [useFigures(), { name: 'F', panels: [], settings: {} }]
    const widths = () => service.view().figures.map(({ name, settings }) => [name, settings.width])
    await figures.add(figure)
    const figureId = figures.selected.id
    const widen = (width) => figures.replace(figureId, { ...figure, settings: { width } })
    await Promise.all([widen(90), widen(100)])
    expect(widths()).toEqual([['F', 100]])
    await Promise.all([
      widen(110),
      inOtherTab('saveFigure', { figureId, figure: { ...figure, settings: { width: 120 } } }),
    ])
    expect(widths()).toEqual([
      ['F', 110],
      ['F (other version)', 120],
    ])
  })

  it('a page that closes during its own save makes no copy', async () => {
    const { service, actions, studies } = await openPage()
    await actions.add(SMALL)
    studies.set('seed', 2)
    studies.saveBeforeClosing()
    studies.set('seed', 3)
    studies.saveBeforeClosing()
    await service.finishSaves()
    expect(service.view().studies.map(({ draft }) => draft.seed)).toEqual([3])
  })
})

it('a fit goes on behind another study, and its refusal ends with the next edit', async () => {
  const { actions, studies, notices } = await openPage()
  const drive = counting(1, 120).map((k) => Math.sin(k / 5))
  const file = await addFile('line.csv', ['V,I', ...drive.map((v) => `${v},${3 * Math.tanh(v)}`)])
  const device = { kind: 'equations', parameters: { k: 1 }, response: 'k * tanh(V)', file }
  const [fits, studyId] = [useFits(), await actions.add({ ...SMALL, device })]

  const overtaken = fits.start(studyId)
  studies.set('device.parameters.k', 2)
  await overtaken
  expect(fits.failureOf(studyId)).toMatch(/edited while it ran/)
  studies.set('seed', 2)
  expect(fits.failureOf(studyId)).toBeUndefined()

  const fitting = fits.start(studyId)
  studies.set('name', 'Renamed')
  useNavigation().show('gallery')
  await Promise.all([fitting, actions.add(SMALL)])
  expect(studies.draftOf(studyId)).toMatchObject({
    name: 'Renamed',
    device: { parameters: { k: expect.closeTo(3, 6) } },
  })
  expect([studies.selected.draft, notices.notice.text]).toEqual([
    SMALL,
    'The equations of "Renamed" are fitted.',
  ])
})

it('an import goes on after a reload, and a cancelled one does not', async () => {
  const { reload, actions } = await openPage()
  await actions.add(SMALL)
  const choices = {
    file: await addFile('a.csv', ['x', 1, 3, 2]),
    settings: { lastLine: 3 },
    use: 'series',
    step: 'set-up',
  }
  useImport().begin([choices.file])
  Object.assign(useImport(), choices)
  await nextTick()
  await reload()
  expect(useImport()).toMatchObject(choices)
  expect(useNavigation().screen).toBe('import')
  useImport().cancel()
  await nextTick()
  await reload()
  expect([useImport().file, useNavigation().screen]).toEqual(['', 'study'])
})

it('the device of a sweep is drawn at a point of it, which is named', async () => {
  await openPage()
  const device = { kind: 'equations', parameters: { k: 100 }, response: 'k * V' }
  const draft = { ...SMALL, device, sweep: [{ parameter: 'device.parameters.k', values: [2, 5] }] }
  const figure = { panels: [{ source: { kind: 'device', draft }, settings: {} }], settings: {} }
  const { panels, caption } = (await call('figure', { figure })).figure
  expect(panels[0].title).toContain('Parameter k = 2')
  expect(caption).toContain('Parameter k = 2')
  for (const [v, response] of panels[0].marks[0].points) expect(response).toBeCloseTo(2 * v, 12)
})

it('a renamed study gives its new name to its runs, their exports and the files', async () => {
  const { service, runs, studies } = await openPage()
  const { runId } = await runs.startNew({ ...SMALL, name: 'Before' })
  await service.queue.find(runId)?.outcome
  studies.set('name', 'After')
  await studies.flush()
  expect([runs.shown, service.view().runs[0], service.results(runId)].map(({ study }) => study.name)).toEqual(
    ['After', 'After', 'After'],
  )
  const figure = { panels: [{ source: { kind: 'run', runId }, settings: {} }], settings: {} }
  const [report, drawing, table] = [
    await call('exportFigureReport', { figure }),
    await call('exportFigure', { figure, format: 'svg', dpi: 300 }),
    await call('exportCsv', { runId, withStudy: true }),
  ]
  for (const { name, bytes } of [report.download, drawing.download, table.beside]) {
    expect(name).toMatch(/^After/)
    expect(new TextDecoder().decode(bytes).match(/Before|After/g)).not.toContain('Before')
  }
})

it('a refusal ends with the next action, and the time left with the connection', async () => {
  const { notices, hear } = await openPage()
  notices.fail(new InputError('Give a larger number.'))
  notices.endRefusal()
  expect(notices.notice).toBeUndefined()
  notices.fail('"A" failed.')
  notices.endRefusal()
  expect(notices.notice.text).toBe('"A" failed.')

  hear({ type: 'progress', runId: 'a', progress: { done: 1, total: 2, secondsLeft: 4, isWaiting: false } })
  hear({ type: 'connection', isLost: true })
  expect([useProject().progress, useProject().isCutOff]).toEqual([{}, true])
})
