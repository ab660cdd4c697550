import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { resolveStudy } from '../../src/core/study/resolve'
import { remove } from '../../src/main/disk'
import { sha256 } from '../../src/main/files'
import { encodeNpy } from '../../src/main/project/npy'
import { loadWarnings } from '../../src/main/runs/run-warnings'
import { runStudy } from '../core/run-study'
import { isWindows, Sandbox, smallStudy } from './hyslab'
import { serviceInProcess } from './in-process'

const memory = { ...smallStudy, task: { kind: 'memory' } }

/** A run as another engine left it. `shift` is added to one of its scores. */
async function foreignRun(draft, { shift = 0, isFinished = false, engine = undefined } = {}) {
  const box = new Sandbox()
  const trained = []
  const service = await serviceInProcess(box.path('p'), ({ unit }) =>
    trained.push(...(unit?.realisations ?? [])),
  )
  const { info, table } = await service.runDraft(draft, resolveStudy(draft)).outcome
  const folder = box.runOf('p')
  const rows = table.rows().slice(0, (isFinished ? 5 : 2) * table.columns.length)
  rows[2] += shift
  const bytes = encodeNpy(table.columns, [rows])
  remove(box.path(folder, 'scores.npy'))
  if (!isFinished) mkdirSync(box.path(folder, 'chunks'))
  writeFileSync(
    box.path(folder, isFinished ? 'scores.npy' : `chunks/${sha256(bytes).slice(0, 32)}.npy`),
    bytes,
  )
  const status = isFinished ? { scoresSha256: sha256(bytes) } : { state: 'paused', scoresSha256: undefined }
  box.write(`${folder}/run.json`, { ...box.record('p'), engine, warnings: undefined, ...status })
  trained.length = 0
  return { box, service, id: info.id, trained, folder }
}

test('a run of another release goes on where its scores repeat exactly', async () => {
  const { service, id, trained } = await foreignRun(smallStudy)
  const { info } = await (await service.resumeRun(id)).outcome
  expect([trained, info.note, info.engine.version]).toEqual([[2, 3, 4], undefined, 3])
})

test.for([
  [smallStudy, 1e-12, /does not repeat them/],
  [memory, 0, /MCsum counted/],
])(
  'scores that this engine would not give are set aside, and computed again (%#)',
  async ([draft, shift, cause]) => {
    const { box, service, id, folder } = await foreignRun(draft, { shift })
    const { info, table } = await (await service.resumeRun(id)).outcome
    expect(table.rows()).toEqual(runStudy(draft).rows())
    expect(info.note).toMatch(cause)
    expect(readdirSync(box.path(folder)).filter((name) => name.startsWith('chunks.superseded'))).toHaveLength(
      1,
    )
  },
)

test('more masks do not take over such scores', async () => {
  const { service, id } = await foreignRun(smallStudy, { shift: 1e-12, isFinished: true })
  const { info, table } = await (await service.extendRun(id, 7)).outcome
  expect(table.rows()).toEqual(runStudy({ ...smallStudy, realisations: 7 }).rows())
  expect(info).toMatchObject({ extends: undefined, note: expect.stringContaining('computed again') })
})

test.skipIf(isWindows)('nor does a resubmission, and a job refuses them', async () => {
  const { box, id } = await foreignRun(memory)
  expect(await box.hyslab('slurm-job', 'p', '--run', id, '--jobs', '1', '--job', '0')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another engine'),
  })
  const { stderr } = await box.hyslab(
    'slurm',
    box.write('s.json', memory),
    '--project',
    'p',
    '--jobs',
    '1',
    '--dry-run',
  )
  expect(stderr).toMatch(/^Warning: .*set aside[^]*lacks 5 of 5/)
  await box.succeed('slurm-job', 'p', '--run', id, '--jobs', '1', '--job', '0')
  expect(box.record('p')).toMatchObject({ state: 'finished', warnings: [] })
})

test('a finished run says what has been corrected since, and a newer engine is left alone', async () => {
  const old = await foreignRun(memory, { isFinished: true })
  expect(await loadWarnings(old.service, old.id)).toEqual([
    { code: 'outdated-scores', message: expect.stringContaining('MCsum') },
  ])
  const newer = await foreignRun(memory, { engine: { version: 99, runtime: '' } })
  await expect(newer.service.resumeRun(newer.id)).rejects.toThrow(/newer engine/)
})
