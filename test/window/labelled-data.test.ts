import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { draws } from '../core/own-recordings'
import { test } from './desktop'

const CLASSES = ['SITTING', 'WALKING_DOWNSTAIRS', 'WALKING_UPSTAIRS']

test('a labelled file goes from a drop to its exported confusion matrix', async ({ startScreen }) => {
  const { bench, scratch, answerDialogs } = startScreen
  const [x, y] = [draws(1, 180), draws(2, 180)]
  // Sorted by class, and with the index that pandas adds.
  const rows = Array.from(x, (noise, k) => {
    const own = Math.floor(k / 60)
    return [k, +(own === 1) + 0.6 * noise, +(own === 2) + 0.6 * y[k], CLASSES[own]].join()
  })
  const file = join(scratch, 'activities.csv')
  writeFileSync(file, [',forward,upward,activity', ...rows].join('\n'))

  await bench.see('Tell three made-up gases apart')
  await bench.drop(file)
  await bench.see('180 rows')
  await bench.press('Next')
  await bench.page.getByRole('radio', { name: 'Labelled data', checked: true }).waitFor()
  await bench.review('labels-choose')
  await bench.press('Next')
  await bench.see('WALKING_DOWNSTAIRS', bench.page.getByRole('table', { name: 'Classes' }))
  await bench.tick('column1')
  await bench.see('"column1" gives the class away')
  await bench.review('labels-index')
  await bench.page.reload()
  await bench.see('"column1" gives the class away')
  await bench.tick('column1', false)
  await bench.page.getByTestId('cautions').waitFor({ state: 'detached' })
  await bench.settled()
  await bench.review('labels-set-up')
  await bench.press('Run the study')
  await bench.finished(20)
  await bench.see('The 2 inputs are "forward" and "upward".', bench.page.getByTestId('run-findings'))
  await bench.see('True class', bench.chart)
  await bench.review('labels-result')

  const exported = join(scratch, 'confusion.csv')
  await answerDialogs(exported)
  await bench.choose('Export', 'Confusion matrix')
  await bench.see(`Exported to ${exported}`)
  const [header, ...lines] = readFileSync(exported, 'utf8').trim().split('\n')
  expect(header).toBe(['true', ...CLASSES.map((name) => `predicted:${name}`)].join())
  lines.forEach((line, own) => {
    const counts = line.split(',').slice(1).map(Number)
    expect(counts.reduce((a, b) => a + b)).toBe(60)
    expect(counts[own]).toBeGreaterThan(40)
  })
  expect(lines).toHaveLength(3)

  await bench.go('Gallery')
  await bench.page.getByRole('button', { name: 'Labelled data' }).click()
  await bench.see('carbon monoxide')
  await bench.settled()
  await bench.press('Run the study')
  await bench.see('The label is "Gas"')
  await bench.finished(20)
  await bench.review('labels-example')
  expect(bench.errors).toEqual([])
})
