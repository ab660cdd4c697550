import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { extentOf } from '../../src/core/base'
import { filesOf, isOutdated } from '../../src/core/laboratory/records'
import { studiesFromFit } from '../../src/core/study/fitted-studies'
import { createApiHandler } from '../../src/main/api-handler'
import { copyFolder } from '../../src/main/disk'
import { Project } from '../../src/main/project/project'
import { measure, paperDevice, ramps } from '../fitting/synthetic'
import { csvRows, FIXTURES } from '../main/hyslab'
import { InProcessSandbox, serviceInProcess } from '../main/in-process'
import { csvOf, film, oscilloscope, valuesOf } from '../../scripts/pretend-instrument.mjs'

const measured = (name, file, more = {}) => ({
  name,
  task: { kind: 'capacity' },
  device: { kind: 'measured', file: `data/${file}`, ...more },
})

test("an old project's measured studies gather under their devices, and reading it changes nothing", () => {
  const box = new InProcessSandbox()
  const drafts = [
    measured('major: Capacities', 'aa/major.csv', { model: 'preisach' }),
    measured('major: Capacities', 'bb/major.csv'),
    measured('major: Memory', 'aa/major.csv', { moreFiles: ['data/cc/minor.csv'], response: 'I' }),
    measured('Other electrode', 'aa/major.csv', { response: 'J' }),
    measured(undefined, 'dd/array.csv', { cycles: 1 }),
    measured(undefined, 'dd/array.csv', { cycles: 2 }),
    { name: 'Paper', task: { kind: 'capacity' } },
  ]
  const studies = drafts.map((draft, s) => ({ id: `s${s}`, draft }))
  box.write('project.json', { formatVersion: 2, studies, figures: [] })
  const [before, project] = [box.snapshot(), Project.open(box.folder)]
  const devices = project.devices()
  expect(project.studies().map(({ deviceId }) => devices.find(({ id }) => id === deviceId)?.name)).toEqual([
    ...['major', 'major (2)', 'major', 'Other electrode', 'array', 'array (2)', undefined],
  ])
  expect(filesOf(devices[0].measurements)).toEqual(['data/aa/major.csv', 'data/cc/minor.csv'])
  expect(box.snapshot()).toEqual(before)
  const migrated = project.studies()
  expect(migrated.map(({ draft }) => draft)).toEqual(drafts)
  const added = project.saveStudy({ task: { kind: 'memory' } })
  expect(JSON.parse(box.read('project.json'))).toMatchObject({
    formatVersion: 3,
    devices,
    studies: [...migrated, added],
  })
})

test('a study that is given another file moves to another device, or takes its own along, and a mere edit undoes no removal of a file', () => {
  const project = Project.openOrCreate(new InProcessSandbox().folder)
  const both = measured('A', 'aa/a.csv', { moreFiles: ['data/bb/b.csv'] })
  const { id, deviceId } = project.saveStudy(both)
  project.saveDevice({ name: 'A', measurements: measured('A', 'aa/a.csv').device }, deviceId)
  project.saveStudy({ ...both, seed: 2 }, id)
  expect(filesOf(project.device(deviceId).measurements)).toEqual(['data/aa/a.csv'])
  // A study that came without its file leaves no empty device behind.
  expect(project.saveStudy(measured('A', 'cc/c.csv'), id).deviceId).toBe(deviceId)
  expect(project.saveStudy(measured('B', 'cc/c.csv')).deviceId).toBe(deviceId)
  expect(project.saveStudy(measured('A', 'dd/d.csv'), id).deviceId).toBe(project.devices()[1].id)
  project.removeStudy(id)
  expect(project.devices().map(({ measurements }) => measurements.file)).toEqual(['data/cc/c.csv'])
})

/** The calls of the window, with exports as their text. */
async function openLaboratory(folder) {
  const service = await serviceInProcess(folder)
  const handle = createApiHandler(service, { preferences: () => ({}), setPreferences() {} })
  async function call(method, request) {
    const reply = await handle(method, JSON.parse(JSON.stringify(request)))
    if (!reply.ok) throw new Error(reply.message)
    return reply.value.download ? String(reply.value.download.bytes) : reply.value
  }
  const finish = async (started) => (await (await started).outcome).info
  return {
    service,
    call,
    finish,
    add: (name, columns) => service.imports.add(service.project, name, Buffer.from(csvOf(columns))),
    run: async (draft, ties?) => finish(service.startRun((await call('saveStudy', { draft, ties })).id)),
  }
}

/** With few masks, drives and samples. */
const quick = (draft) => ({
  ...draft,
  input: { ...draft.input, maskLength: 12 },
  split: { buffer: 60, train: 500, test: 250 },
  realisations: 1,
  sweep: [{ parameter: 'input.gain', values: [1.2, 1.5, 1.8] }],
})

test('a recording is added to the fit, outdates the predictions, and is then no test', async () => {
  const box = new InProcessSandbox()
  const { service, call, add, run, finish } = await openLaboratory(box.path('p'))
  // A lone major loop, with an import setting that would cut a step file short.
  const file = await add('major.csv', oscilloscope(ramps([2, -2, 2, -2, 2], 0.05)))
  const device = { kind: 'measured', file, import: { lastLine: 300 }, model: 'curve' }
  const [capacity, memory] = studiesFromFit({ name: 'Film', device }, await call('fitDevice', { device }), {
    tasks: ['capacity', 'memory'],
  }).map(quick)
  const first = await run(capacity)
  await run(memory)
  const [{ id: deviceId }] = service.project.devices()

  const extended = await finish(service.extendRun(first.id, 2))
  const page = await call('devicePage', { deviceId })
  expect(page.answers).toMatchObject([
    { runId: extended.id, remark: undefined },
    { task: 'Memory', remark: undefined },
  ])
  expect(page.method).toContain('over 1 to 2 masks')

  const request = {
    draft: page.answers[0].drive.draft,
    playback: { format: 'column' },
    originId: first.studyId,
  }
  const values = valuesOf(await call('exportDrive', request))
  await call('exportDrive', request)
  expect(service.project.drives()).toMatchObject([{ deviceId, summary: { range: extentOf(values) } }])
  const recording = await add('scope.csv', oscilloscope(values, { rows: 2, early: 5 }))
  const { draft, driveId } = await call('recogniseRecording', { file: recording, settings: {} })
  await expect(call('recogniseRecording', { file, settings: {} })).rejects.toThrow()
  const { id: runId } = await run(draft, { driveId, deviceId })
  expect(await call('comparison', { runId })).toMatchObject({
    verdict: expect.stringContaining('too wide to confirm'),
    canBeAddedToFit: true,
  })

  const refitted = await call('addToFit', { runId })
  expect(isOutdated(service.project.drives()[0].fittedTo, refitted)).toBe(true)
  expect(await call('comparison', { runId })).toMatchObject({
    verdict: expect.stringContaining('no longer counts as a test'),
    canBeAddedToFit: false,
  })
  const after = await call('devicePage', { deviceId })
  expect(after.answers.map(({ remark }) => remark)).toEqual(['outdated', 'outdated'])
  expect([after.draft.device.model, after.guess]).toEqual(['preisach', undefined])

  // The new model predicts a drive through another mask, which it has not seen.
  const noise = (await call('fitDevice', { device: refitted.measurements })).readoutNoise
  const fresh = { ...request.draft, device: after.draft.device, readout: { noise }, seed: 2 }
  const again = await add(
    'again.csv',
    oscilloscope(valuesOf(await call('exportDrive', { ...request, draft: fresh })), { seed: 7 }),
  )
  const found = await call('recogniseRecording', { file: again, settings: {} })
  const { outcome, waveform } = await call('comparison', {
    runId: (await run(found.draft, { driveId: found.driveId })).id,
  })
  expect(outcome).not.toBe('disagrees')
  expect(waveform.error).toBeLessThan((await call('comparison', { runId })).waveform.error / 10)
})

test('straight lines export the drive that was picked, keep the doubts about their loop, and can be compared', async () => {
  const { service, call, add, run } = await openLaboratory(new InProcessSandbox().path('p'))
  const answer = (drive) => ({
    V: [...drive],
    I: [...measure(paperDevice, Float64Array.from(drive), 0.002)].map((i) => 50 * i),
  })
  const device = {
    kind: 'measured',
    file: await add('loop.csv', answer(ramps([0, 2, -2, 2, -2, 0]))),
    model: 'two-branch',
  }
  const own = await call('fitDevice', { device })
  const fit = {
    ...own,
    origin: { ...own.origin, evidence: { ...own.origin.evidence, doubts: ['A doubt.'] } },
  }
  const [lines] = studiesFromFit({ name: 'Switch', device }, fit, { tasks: ['capacity'], usesLines: true })
  const { id: deviceId } = await call('saveDevice', { name: 'Switch', measurements: device })
  const { id: runId, studyId, warnings } = await run(quick(lines), { deviceId, fittedTo: [device.file] })
  expect(own.origin.evidence).toMatchObject({ doubts: own.doubts, isMajorLoopOnly: own.isMajorLoopOnly })
  expect(warnings).toContainEqual({ code: 'doubtful-fit', message: 'A doubt.' })

  const draft = await call('bestDrive', { runId })
  expect([draft.input.gain]).toEqual(service.results(runId).pick.values)
  expect(draft.input.gain).toBeLessThan(lines.input.gain)
  const values = valuesOf(
    await call('exportDrive', { draft, originId: studyId, playback: { format: 'column' } }),
  )
  const found = await call('recogniseRecording', {
    file: await add('scope.csv', answer(values)),
    settings: {},
  })
  const comparison = await call('comparison', {
    runId: (await run(found.draft, { driveId: found.driveId })).id,
  })
  expect(comparison).toMatchObject({ outcome: 'unsettled', doubts: [], canBeAddedToFit: true })
  expect(comparison.headline.range).toBeUndefined()
  expect((await call('devicePage', { deviceId })).answers).toHaveLength(1)
})

// Later releases must open this project as it is, so neither it nor its CSV file may ever change.
const KEPT = join(FIXTURES, 'project-format-3')

test('a project in format 3 opens with its device, its drive and its comparison, from a zip file too', async () => {
  const box = new InProcessSandbox()
  copyFolder(KEPT, box.path('p'))
  const before = box.snapshot('p')
  await box.succeed('export', 'p', '--out=p.zip')
  const { service, call, add, run } = await openLaboratory(box.path('p'))
  await service.jobs.run('unzipProject', { file: box.path('p.zip'), folder: box.path('unpacked') })
  expect(Object.keys(box.snapshot('unpacked'))).toEqual(
    expect.arrayContaining(Object.keys(before).filter((name) => name.startsWith('data'))),
  )

  const { devices, drives, runs } = service.view()
  expect([devices, drives]).toMatchObject([
    [{ name: 'Film', probe: { from: -2, to: 2 } }],
    [{ deviceId: devices[0].id }],
  ])
  const closeTo = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, key === 'metric' ? value : expect.closeTo(value, 6)]),
    )
  expect(csvRows(await call('exportComparison', { runId: runs[0].id, format: 'csv' }))).toEqual(
    csvRows(readFileSync(`${KEPT}.csv`, 'utf8')).map(closeTo),
  )
  expect(await call('exportDevicePage', { deviceId: devices[0].id })).toMatch(
    /Capacities[^]*confirms the prediction/,
  )
  await box.succeed('export', 'p', '--out=run.html')
  expect(String(box.read('run.html'))).toMatch(/Findings<\/h2>\n<p>The hardware confirms/)
  expect(box.snapshot('p')).toEqual(before)

  // A report opens with a recording that disagrees.
  const draft = await call('driveStudy', { driveId: drives[0].id })
  const values = valuesOf(await call('exportDrive', { draft, playback: drives[0].playback }))
  const file = await add('aged.csv', oscilloscope(values, { device: film([0, 0.1]) }))
  const found = await call('recogniseRecording', { file, settings: {} })
  await run(found.draft, { driveId: found.driveId, deviceId: devices[0].id })
  expect(found.driveId).toBe(drives[0].id)
  expect(await call('exportDevicePage', { deviceId: devices[0].id })).toMatch(
    /<\/h1>\n<p class="caution">[^<]*The hardware disagrees/,
  )
})
