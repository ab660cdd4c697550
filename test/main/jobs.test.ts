import { expect, onTestFinished, test, vi } from 'vitest'
import { remove } from '../../src/main/disk'
import { addDataFile } from '../../src/main/project/data-store'
import { Project } from '../../src/main/project/project'
import { JobRunner } from '../../src/main/workers/job-runner'
import { isWindows, PATIENTLY, Sandbox, smallStudy } from './hyslab'
import { serviceInProcess } from './in-process'

const csv = Buffer.from(['x', ...Array.from({ length: 500 }, (_, k) => Math.sin(k))].join('\n'))
const seriesFrom = (file) => ({ task: { kind: 'series', file }, realisations: 1 })

/** Cancels until the call has ended, since the cancellation may overtake it. */
async function expectCancellable(value, callId, reply) {
  let ended
  void reply.then((answer) => (ended = answer))
  await vi.waitFor(async () => {
    await value('cancelCall', { cancelledId: callId })
    expect(ended).toMatchObject({ ok: false, message: expect.stringContaining('cancelled') })
  }, PATIENTLY)
}

test.skipIf(isWindows)('endless reading and computing hold nothing up, and can be cancelled', async () => {
  const box = new Sandbox()
  const { call, value } = await box.serve('project')
  // Nobody writes to the pipe, so whoever reads it waits for ever.
  box.pipe('project/endless.csv')
  const hours = {
    task: { kind: 'capacity' },
    device: { kind: 'preisach', relays: 10_000 },
    split: { train: 900_000 },
    realisations: 2000,
  }
  const slow = {
    check: call('checkStudy', { draft: seriesFrom('endless.csv'), callId: 'check' }),
    fit: call('fitLoop', { device: { kind: 'measured', file: 'endless.csv' }, callId: 'fit' }),
    trace: call('figure', { source: { kind: 'device', draft: hours }, settings: {}, callId: 'trace' }),
  }

  const { file } = await value('importData', { name: 'sine.csv', bytes: csv })
  expect((await value('previewData', { file, settings: {} })).inspection.tables[0].rows).toBe(500)
  expect((await value('checkStudy', { draft: seriesFrom(file) })).study.task.inputs).toEqual(['x'])
  expect((await value('outlook', { draft: hours })).seconds).toBeGreaterThan(3600)
  expect((await value('exportDrive', { draft: smallStudy })).download.name).toMatch(/drive\.csv$/)

  for (const [callId, reply] of Object.entries(slow)) await expectCancellable(value, callId, reply)
  // Nothing is left of the cancelled reading.
  remove(box.path('project/endless.csv'))
  box.write('project/endless.csv', csv.toString())
  expect((await value('checkStudy', { draft: seriesFrom('endless.csv') })).problems).toEqual([])
})

/** A service whose readings wait until `release` is called. */
async function withSlowReading() {
  const box = new Sandbox()
  const sent = []
  let release
  const released = new Promise((resolve) => (release = resolve))
  const service = await serviceInProcess(
    box.path('p'),
    (message) => sent.push(message) && message.name === 'readData' && released,
  )
  return {
    box,
    service,
    sent,
    release,
    draft: seriesFrom(addDataFile(service.project.folder, 'sine.csv', csv).name),
  }
}

test('the reading of a large file reports its progress, and then its end', async () => {
  const service = await serviceInProcess(new Sandbox().path('p'))
  const shares = []
  service.subscribe((event) => event.type === 'reading' && shares.push(event.share))
  const { name } = addDataFile(service.project.folder, 'long.csv', Buffer.from('1.234567\n'.repeat(1e6)))
  await service.data.read('previewData', service.project, name)
  await vi.waitFor(() => expect(shares.slice(-2)).toEqual([expect.closeTo(1, 1), undefined]))
  expect(shares[0]).toBeLessThan(0.2)
})

test('a file is read once for all who ask, and sent to a worker once', async () => {
  const { service, sent, release, draft } = await withSlowReading()
  const stopper = new AbortController()
  const [impatient, patient] = [service.checkStudy(draft, stopper.signal), service.checkStudy(draft)]
  stopper.abort()
  await expect(impatient).rejects.toThrow(/cancelled/)
  release()
  expect((await patient).study.split.train).toBeGreaterThan(200)
  expect((await service.checkStudy({ ...draft, seed: 2 })).study).toMatchObject({
    seed: 2,
    task: { inputs: ['x'] },
  })
  expect(sent.map(({ name, request }) => [name, Boolean(request.data)])).toEqual([
    ['readData', false],
    ['resolveStudy', true],
    ['resolveStudy', false],
  ])
})

test('an edit that waits for its data is saved before closing, and never over a later one', async () => {
  const { service, release, draft } = await withSlowReading()
  const [first, second] = [await service.saveStudy(smallStudy), await service.saveStudy(smallStudy)]
  void service.saveStudy(draft, first.id)
  void service.saveStudy(draft, second.id)
  void service.saveStudy({ ...smallStudy, seed: 5 }, second.id)
  const closed = service.close()
  setImmediate(release)
  await closed
  expect(service.project.studies().map((study) => study.draft)).toEqual([draft, { ...smallStudy, seed: 5 }])
})

test('a run whose data arrives after its project was closed starts in no other', async () => {
  const { box, service, release, draft } = await withSlowReading()
  const starting = service.startRun(service.project.saveStudy(draft).id)
  await service.use(Project.openOrCreate(box.path('other')))
  release()
  await expect(starting).rejects.toThrow(/closed or moved/)
  expect(service.view().runs).toEqual([])
})

test('jobs beyond the workers wait their turn, and a crash or a cancellation frees a place', async () => {
  const started = []
  const runner = new JobRunner((listener) => {
    const worker = { ...listener, send: ({ request }) => (worker.request = request), kill: vi.fn() }
    return started[started.push(worker) - 1]
  })
  const stopper = new AbortController()
  const jobs = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((n) =>
    runner.run('writeRunTable', { n }, n === 1 ? stopper.signal : undefined),
  )
  const outcomes = Promise.all(jobs.map((job) => job.catch(({ message }) => message)))
  expect(started).toHaveLength(6)
  started[0].onExit('SIGKILL')
  stopper.abort()
  expect(started[1].kill).toHaveBeenCalled()
  for (const worker of [...started.slice(2), started[2]])
    worker.onMessage({ type: 'answer', value: worker.request.n })
  expect(await outcomes).toEqual([
    expect.stringContaining('SIGKILL'),
    expect.stringContaining('cancelled'),
    2,
    3,
    4,
    5,
    6,
    7,
    8,
  ])
  runner.stop()
})

test('a job waits for the worker that has fitted its tables, but no longer than the fit took', async () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const started = []
  const runner = new JobRunner((listener) => {
    const worker = {
      ...listener,
      names: [],
      send: ({ request }) => worker.names.push(request.name),
      kill() {},
    }
    return started[started.push(worker) - 1]
  })
  const data = { device: { columns: [] } }
  const ask = (name, own = data) => void runner.run('resolveStudy', { name, data: own }).catch(() => {})
  const answer = () => started[0].onMessage({ type: 'answer' })
  const given = () => started.map(({ names }) => names)

  ask('fit')
  vi.advanceTimersByTime(900)
  answer()
  for (const name of ['quick', 'slow', 'impatient']) ask(name)
  ask('of other tables', { device: { columns: [] } })
  vi.advanceTimersByTime(100)
  answer()
  vi.advanceTimersByTime(700)
  expect(given()).toEqual([['fit', 'quick', 'slow'], ['of other tables']])
  vi.advanceTimersByTime(101)
  expect(given()).toEqual([['fit', 'quick', 'slow'], ['of other tables'], ['impatient']])
  runner.stop()
})
