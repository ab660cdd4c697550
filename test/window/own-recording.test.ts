import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { draws, lagged } from '../core/own-recordings'
import { test } from './desktop'

test('recordings of your own go from the card, a folder and several runs to their scores', async ({
  startScreen,
}) => {
  const { bench, scratch } = startScreen
  const findings = bench.page.getByTestId('run-findings')
  async function run(expected) {
    await bench.settled()
    await bench.press('Run the study')
    await bench.see(expected, findings)
    await bench.settled()
  }

  await bench.see('Figures of the paper')
  await bench.review('gallery-recording')
  await bench.page.getByRole('button', { name: 'A recording of your own' }).click()
  await bench.see('8 of 10 ticked')
  await bench.see('Their rows are taken as they stand')
  await bench.settled()
  await bench.review('own-input')
  await run(/Total memory capacity: 3\.\d+ ± 0\.\d+ \(standard error\)\. The input alone: 0\./)
  await bench.see('Held-out samples', bench.chart)
  expect(await bench.page.getByTestId('input.gain').count()).toBe(0)
  await bench.review('own-input-result')

  // A file for each sample: a spectrum whose three lines recall the last three inputs.
  const [u, folder] = [draws(1, 240), join(scratch, 'magnet')]
  const spectrum = (values) =>
    ['Frequency,Signal', ...values.map((value, f) => `${1 + f / 10},${value}`)].join('\n')
  mkdirSync(folder)
  u.forEach((_, k) =>
    writeFileSync(join(folder, `scan_${k + 1}.txt`), spectrum([1, 2, 3].map((d) => 9 * d + (u[k - d] ?? 0)))),
  )
  writeFileSync(join(folder, 'dark.txt'), spectrum([9, 18, 27]))
  writeFileSync(join(scratch, 'input.txt'), u.join('\n'))
  await bench.drop(folder, join(scratch, 'input.txt'))
  await bench.see('240 files, from')
  await bench.importAs()
  await bench.see('with 3 readings for each sample')
  await bench.pick('Background file', 'dark.txt')
  await bench.settled()
  await bench.review('own-input-folder')
  await run('Total memory capacity: 3.')
  await bench.pick('Task', 'NARMA of any order')
  await bench.fill({ 'Order n': '2' })
  await bench.settled()
  await bench.press('Run')
  await bench.see(/NRMSE of y: 0\.\d+ ± /, findings)
  await bench.settled()
  await bench.review('own-input-form')
  await bench.tab('Methods')
  await bench.see('the same columns of “dark.txt”')

  const runs = [2, 3, 4].map((seed) => {
    const [own, file] = [draws(seed, 150), join(scratch, `run${seed}.csv`)]
    writeFileSync(
      file,
      ['input,state', ...lagged(own, 2).map((value, k) => `${own[k]},${seed + value}`)].join('\n'),
    )
    return file
  })
  await bench.drop(...runs)
  await bench.importAs('A recording with your own input')
  await bench.see('Their rows are taken as they stand')
  await bench.settled()
  await bench.review('own-input-runs')
  await bench.press('Take all 3 files together')
  await bench.see('3 runs are pooled')
  await run('pooled predictions of 3 folds')
  // A run that is centred by itself loses the mean of its input, a share of about one over its length.
  expect(await findings.innerText()).toMatch(/^Total memory capacity: 0\.9[6-9]/)
  expect(bench.errors).toEqual([])
})
