import { mkdirSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { measure, memristor, ramps } from '../fitting/synthetic'
import { csvRows, Sandbox } from './hyslab'

const medianOf = (csv) => Object.fromEntries(csvRows(csv).map(({ metric, median }) => [metric, median]))

test.each(['capacity', 'lorenz', 'mackey-glass'])(
  'a drive for %s, answered elsewhere, gives the simulated scores',
  async (kind) => {
    const box = new Sandbox()
    const study = {
      task: { kind },
      input: { maskLength: 8, offset: 0.2 },
      split: { buffer: 20, train: 900, test: 400 },
      realisations: 1,
      seed: 4,
    }
    const simulated = medianOf(await box.succeed('run', box.write('study.json', study)))

    let isOnFirst = true
    const answers = csvRows(await box.succeed('drive', 'study.json')).map(({ drive }) => {
      isOnFirst = drive > 1 || (isOnFirst && drive >= -1)
      return isOnFirst ? 0.6 * drive + 0.1 : 0.5 * drive
    })
    box.write(
      'trace.csv',
      ['Zeit;Strom (A)', ...answers.map((i, j) => `${j};${i * 1e-6}`.replace('.', ','))].join('\r\n'),
    )
    box.write(
      'states.txt',
      Array.from({ length: answers.length / 8 }, (_, k) => answers.slice(8 * k, 8 * k + 8).join(' ')).join(
        '\n',
      ),
    )
    for (const source of [{ file: 'trace.csv', responses: ['Strom (A)'] }, { file: 'states.txt' }]) {
      const recorded = medianOf(
        await box.succeed(
          'run',
          box.write('recorded.json', { ...study, device: { kind: 'recorded', ...source } }),
        ),
      )
      expect(Object.keys(recorded)).toEqual(Object.keys(simulated))
      for (const metric in simulated) expect(recorded[metric]).toBeCloseTo(simulated[metric], 6)
    }
  },
)

test('a loop file becomes a study, whose run names the best drive and keeps the file', async () => {
  const box = new Sandbox()
  const drive = ramps([0, 2, -2, 2, -2, 0])
  const current = measure(memristor(), drive, 0)
  box.write(
    'my loop.txt',
    ['Instrument 2400', 'V (V)\tI (A)', ...Array.from(drive, (v, k) => `${v}\t${Math.abs(current[k])}`)].join(
      '\n',
    ),
  )
  mkdirSync(box.path('studies'))
  const fitted = await box.hyslab('loop', 'my loop.txt', '--noiseless', '--out', 'studies/s.json')
  expect(fitted).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/I \(A\) against V \(V\)[^]*Thresholds: [^]*minor loops/),
  })
  expect(JSON.parse(box.read('studies/s.json')).device).toMatchObject({
    file: '../my loop.txt',
    magnitude: true,
  })

  const few = ['--set', 'realisations=2', '--set', 'split={"train":500,"test":300}']
  const { stderr, stdout } = await box.hyslab('run', 'studies/s.json', '--project', 'p', ...few)
  expect(stderr).toMatch(
    /Best drive: gain [\d.]+ V and offset \S+ V\. Summed capacity: [3-9]\..*Linear device: (0\.9|1\.0)/,
  )
  rmSync(box.path('my loop.txt'))
  const [{ id }] = JSON.parse(box.read('p/project.json')).studies
  expect(await box.succeed('run', 'p', '--study', id)).toBe(stdout)
  expect(await box.hyslab('loop', box.write('series.csv', 'x\n1\n2\n3'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/second column/),
  })
})
