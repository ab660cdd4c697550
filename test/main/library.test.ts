import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  isMistake,
  loadReaderFor,
  presets,
  readTable,
  resolveStudy,
  runStudy,
  summarise,
  summaryCsv,
} from '../../src/library'
import { decodeNpy } from '../../src/main/project/npy'
import { csvRows, FIXTURES, Sandbox, smallStudy } from './hyslab'

const studyFile = join(FIXTURES, 'cases/scalar.json')
const study = JSON.parse(readFileSync(studyFile, 'utf8'))
const bytes = readFileSync(join(FIXTURES, 'cases/scalar.csv'))

test("a study with a data file gives the command line's numbers", async () => {
  const box = new Sandbox()
  const csv = await box.succeed('run', studyFile, '--project', 'project')
  const run = structuredClone(runStudy(study, { 'scalar.csv': bytes }))
  expect(run.scores).toEqual(decodeNpy(run.columns, box.read(box.runOf('project'), 'scores.npy')))
  expect(summaryCsv(run)).toBe(csv)
  expect(summarise(run).map(({ settings, ...rest }) => ({ ...settings, ...rest }))).toEqual(csvRows(csv))
})

test('a table is read with its import settings', () => {
  const { columns, values } = readTable(Buffer.from('a;b\n1,5;2\n3;4\n5;6\n'), 'x.csv', { lastLine: 3 })
  expect(columns).toEqual(['a', 'b'])
  expect([...values[0]]).toEqual([1.5, 3])
})

test('an HDF5 file is read once its reader has been awaited', async () => {
  const file = readFileSync(join(FIXTURES, 'formats/records.h5'))
  expect(() => readTable(file, 'x.h5')).toThrow(/await loadReaderFor/)
  await loadReaderFor(file)
  expect(readTable(file, 'x.h5').columns).toEqual(['V', 'I'])
})

test('a preset can be changed without changing the next one given', () => {
  presets()[0].study.seed = 99
  expect(resolveStudy(presets()[0].study)).toMatchObject({ seed: 1 })
})

test.each<[string, () => unknown]>([
  ['task.file', () => runStudy(study)],
  ['realisations', () => resolveStudy({ ...smallStudy, realisations: 0 })],
  ['table', () => readTable(bytes, 'x.csv', { table: 'first' })],
  ['', () => summarise({ ...runStudy(smallStudy), study: { ...smallStudy, realisations: 6 } })],
])('a mistake at "%s" is thrown as one', (path, act) => {
  expect(act).toThrow(expect.toSatisfy((error) => isMistake(error) && error.problems[0].path === path))
})

test('the library, the command line, the form and the run give the same warning', async () => {
  const draft = { ...smallStudy, input: { gain: 0.5 } }
  const { warnings } = runStudy(draft)
  expect(warnings).toMatchObject([{ code: 'never-switches' }])
  const box = new Sandbox()
  const { code, stderr } = await box.hyslab('run', box.write('study.json', draft), '--project', 'project')
  expect([code, stderr.match(/^Warning.*/gm)]).toEqual([0, [`Warning: ${warnings[0].message}`]])
  const { value } = await box.serve('project')
  expect(await value('outlook', { draft })).toMatchObject({ warnings, warning: warnings[0].message })
  expect(await value('runWarnings', { runId: box.record('project').id })).toEqual(warnings)
})
