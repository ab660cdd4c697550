import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { copyFolder } from '../../src/main/disk'
import { csvRows, FIXTURES, Sandbox } from './hyslab'

// Later releases must open this project as it is, so neither it nor its CSV files may ever change.
const KEPT = join(FIXTURES, 'project-format-1-extended')

test('a saved project with a measured device, a network, a search and figure settings opens whole', async () => {
  const box = new Sandbox()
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
