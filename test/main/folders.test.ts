import { mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { runStudy, summaryCsv } from '../../src/library'
import { isWindows, Sandbox } from './hyslab'

const rowsOf = (scan) => Array.from({ length: 40 }, (_, row) => Math.sin(0.37 * (40 * scan + row)).toFixed(6))
const counts = Array.from({ length: 12 }, (_, scan) => scan + 1)
const scans = Object.fromEntries(
  counts.map((scan) => [`run/scan_${scan}.txt`, ['x', ...rowsOf(scan)].join('\n')]),
)
const studyOf = (file) => ({ task: { kind: 'series', file }, input: { maskLength: 8 }, realisations: 2 })

function laboratory() {
  const box = new Sandbox()
  mkdirSync(box.path('run'))
  for (const [name, text] of Object.entries(scans)) box.write(name, text)
  box.write('run/background.txt', 'x,y\n1,2')
  box.write('study.json', studyOf('run/scan_*.txt'))
  return box
}

test('a pattern, a folder, their copy in a project and the library score as one long file does', async () => {
  const box = laboratory()
  box.write('whole.txt', ['x', ...counts.flatMap(rowsOf)].join('\n'))
  const wanted = await box.succeed('run', 'study.json', '--set', 'task.file=whole.txt')
  expect(await box.hyslab('run', 'study.json', '--set', 'task.file=run')).toMatchObject({
    stdout: wanted,
    stderr: expect.stringContaining('not named like the other files: "background.txt"'),
  })
  expect(await box.succeed('run', 'study.json', '--project', 'p')).toBe(wanted)
  box.move('run', 'gone')
  const { id, study } = box.record('p')
  expect(study.task.file).toMatch(/^data\/\w{16}\/run \(12 files\)\.zip$/)
  expect(await box.succeed('run', 'p', '--run', id)).toBe(wanted)
  const files = Object.fromEntries(Object.entries(scans).map(([name, text]) => [name, Buffer.from(text)]))
  for (const file of ['run/scan_*.txt', 'run'])
    expect(summaryCsv(runStudy(studyOf(file), files))).toBe(wanted)
  expect(() => runStudy(studyOf('run/a*'), files)).toThrow('under keys that match "run/a*"')
})

test.for([
  [['inspect', 'run/sweep_*.txt'], /No file matches run.sweep_\*\.txt/],
  [['inspect', 'r*/scan_1.txt'], /Only its last part may hold a \*/],
  [['run', 'study.json', '--csv', 'run/scan_3.txt'], /is an input of this study/],
] as const)('hyslab %j is refused', async ([args, message]) => {
  expect((await laboratory().hyslab(...args)).stderr).toMatch(message)
})

test.skipIf(isWindows)(
  'a link among the files is warned of, and is not followed out of a project',
  async () => {
    const [box, elsewhere] = [laboratory(), new Sandbox()]
    symlinkSync(elsewhere.path(elsewhere.write('private.txt', 'x\n1\n2')), box.path('run/scan_13.txt'))
    expect((await box.hyslab('run', 'study.json', '--project', '.')).stderr).toMatch(/private.txt is outside/)
    const again = await box.hyslab(
      'run',
      '.',
      '--run',
      box.record('.').id,
      '--set',
      'task.file=run/scan_*.txt',
    )
    expect(again.stderr).toMatch(/scan_13.txt" leads outside the project/)
  },
)

test('imported files are joined in order, and the archive goes again if no study uses it', async () => {
  const box = new Sandbox()
  const { value } = await box.serve('p')
  const files = []
  for (const run of [10, 9])
    files.push((await value('importData', { name: `run${run}.csv`, bytes: Buffer.from(`x\n${run}\n`) })).file)
  const file = await value('joinFiles', { files })
  const { inspection } = await value('previewData', { file, settings: {} })
  expect(inspection.tables).toMatchObject([{ files: 2, columns: [{ first: 9, last: 10 }] }])
  await value('discardData', { file })
  expect(readdirSync(box.path('p/data'))).toHaveLength(2)
})
