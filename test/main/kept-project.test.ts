import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { hasSameSettings } from '../../src/core/study/schema'
import { copyFolder } from '../../src/main/disk'
import { csvRows, FIXTURES } from './hyslab'
import { InProcessSandbox } from './in-process'

// Later releases must open this project as it is, so neither it nor its CSV files may ever change.
const KEPT = join(FIXTURES, 'project-format-1-extended')

test('a saved project with a measured device, a network, a search and figure settings opens whole', async () => {
  const box = new InProcessSandbox()
  copyFolder(KEPT, box.path('p'))
  const before = box.snapshot('p')
  const runs = readdirSync(join(KEPT, 'runs'))
  expect(runs).toHaveLength(2)
  const figures = []
  for (const run of runs) {
    const saved = readFileSync(`${KEPT}-csv/${run}.csv`, 'utf8')
    expect(await box.succeed('export', 'p', '--run', run, '--out', '-')).toBe(saved)
    await box.succeed('export', 'p', '--run', run, '--out', 'figure.svg')
    figures.push(String(box.read('figure.svg')))

    const { studyId } = JSON.parse(box.read('p/runs', run, 'run.json'))
    const again = csvRows(await box.succeed('run', 'p', '--study', studyId))
    expect(again.map(({ median }) => median)).toEqual(
      csvRows(saved).map(({ median }) => expect.closeTo(median, 6)),
    )
  }
  expect(figures.join()).toContain('Kept title')
  expect(box.snapshot('p')).toEqual(before)
})

// Its runs say what their fits found in sentences alone, with no `findings`.
const FITTED = join(FIXTURES, 'project-format-2-fitted')

test.for([
  ['measured', '20261224-222207-9bd672', 'an NRMSE of 0.37. None of the models tried describes'],
  ['equations', '20261224-222208-087fd3', 'an NRMSE of 0.094 on held-out readings'],
])(
  'a saved run of a fitted device (%s) keeps its evidence, and repeats to the bit',
  async ([, run, error]) => {
    const box = new InProcessSandbox()
    copyFolder(FITTED, box.path('p'))
    const saved = JSON.parse(box.read('p/runs', run, 'run.json'))
    const { findings, doubts } = saved.study.device.evidence
    expect([findings, doubts.length > 0]).toEqual([undefined, true])

    const { code, stderr } = await box.hyslab('export', 'p', '--run', run, '--out', 'methods.txt')
    expect(code).toBe(0)
    for (const doubt of doubts) expect(stderr).toContain(doubt)
    const methods = String(box.read('methods.txt'))
    for (const words of [error, 'the fit was in doubt', 'Only a major loop']) expect(methods).toContain(words)

    // The study would be fitted afresh, and the run holds its fit.
    await box.succeed('run', 'p', '--run', run, '--project', 'again')
    const again = box.record('again')
    expect(hasSameSettings(again.study, saved.study)).toBe(true)
    expect(again.scoresSha256).toBe(saved.scoresSha256)
  },
)

test('a saved run that names an unknown model is passed over with the cause, and the others open', async () => {
  const box = new InProcessSandbox()
  copyFolder(FITTED, box.path('p'))
  const file = 'p/runs/20261224-222207-9bd672/run.json'
  const saved = JSON.parse(box.read(file))
  saved.study.device.model = 'unheard-of'
  box.write(file, saved)
  const { code, stderr } = await box.hyslab('export', 'p', '--out', 'methods.txt')
  expect(stderr).toMatch(/Skipping run \S+9bd672: device\.model: "unheard-of" is not allowed/)
  expect(code).toBe(0)
})
