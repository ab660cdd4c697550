import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { extentOf } from '../../src/core/base'
import { csvOf, film, oscilloscope, valuesOf } from '../../scripts/pretend-instrument.mjs'
import { startApp } from './desktop'

test('a device goes from no file to its own score beside the prediction, and reopens there', async (context) => {
  const { bench, scratch, answerDialogs, quit, relaunch } = await startApp(context)
  const { page } = bench
  const dialog = page.getByRole('dialog')
  const stepOf = ({ page }) =>
    page.getByRole('list', { name: 'Steps of the device' }).locator('[aria-current]')
  /** Plays an exported file on the pretend instrument, and drops what that saves. */
  async function play(name, saveAs, settings) {
    writeFileSync(
      join(scratch, saveAs),
      csvOf(oscilloscope(valuesOf(readFileSync(join(scratch, name))), settings)),
    )
    await bench.drop(join(scratch, saveAs))
    await bench.see('Along the file')
    await bench.press('Next')
  }

  await bench.press('Start with the probe…')
  await bench.fill({
    'Device name': '<b>Film</b> 7',
    'Lowest safe drive': '-2',
    'Highest safe drive': '2',
    'Points, at most': '3,000',
    'Points a second': '1000',
  })
  await bench.see('it lasts 3 s', dialog)
  await bench.review('trip-1-probe')
  await answerDialogs(join(scratch, 'probe.txt'))
  await bench.press('Export the probe')
  await bench.see('Measure', stepOf(bench))
  await bench.review('trip-2-measure')

  await play('probe.txt', 'first.csv')
  await page.getByRole('radio', { name: 'A measured loop', checked: true }).waitFor()
  await bench.press('Next')
  await bench.see(/Model: Preisach/)
  await bench.settled()
  await bench.review('trip-3-model')
  for (const task of ['Memory', 'Lorenz', 'Mackey-Glass']) await bench.tick(task, false)
  await bench.press('Run the study')
  await bench.see('plausible:', page.getByRole('table', { name: 'Answers' }))
  await bench.see('Play', stepOf(bench))
  await bench.settled()
  await bench.review('trip-4-predict')

  await bench.press('Use this drive for Capacities')
  await bench.fill({ 'Points, at most': '65536' })
  await bench.see('It has 65,500 points', dialog)
  await bench.settled()
  const forecast = /capacity (.+)\.$/.exec(await page.getByTestId('forecast').innerText())[1]
  const [gain, offset] = /gain (\S+) V and offset (\S+) V/
    .exec(await dialog.innerText())
    .slice(1)
    .map((text) => Number(text.replace('−', '-')))
  await bench.review('trip-5-drive')
  await answerDialogs(join(scratch, 'drive.txt'))
  await bench.press('Export this drive')
  await bench.see(forecast, page.getByRole('table', { name: 'Drives' }))
  await bench.review('trip-6-play')
  const [low, high] = extentOf(valuesOf(readFileSync(join(scratch, 'drive.txt'))))
  expect(Math.max(offset - low, high - offset) / gain).toBeCloseTo(1, 1)

  await play('drive.txt', 'scope.csv', { early: 120, seed: 4 })
  await bench.see('It is a recording of the drive “<b>Film</b> 7: Capacities”')
  await bench.review('trip-7-recognised')
  await bench.press('Next')
  await bench.see('a lag of 120 rows')
  await bench.review('trip-8-aligned')
  await bench.press('Run the study')
  const comparison = page.getByTestId('comparison')
  await bench.see(`predicted ${forecast}`, comparison)
  await bench.see('The hardware confirms', comparison)
  await bench.see('Start of the test section', comparison)
  await bench.settled()
  await bench.review('trip-9-compare')
  const verdict = await comparison.getByText('The hardware confirms').innerText()
  const project = join(scratch, 'Films')
  await answerDialogs(project)
  await bench.press('Save…')
  await bench.see('Everything is saved')
  expect(
    JSON.parse(readFileSync(join(project, 'project.json'), 'utf8')).studies[1].draft.input,
  ).toMatchObject({
    gain,
    offset,
  })

  // A drive beyond the measured range is written only with consent.
  await page.getByRole('link', { name: 'Capacities', exact: true }).click()
  await bench.tab('Point')
  await bench.pick('Point at Gain G (V)', 'Gain G (V) = 2')
  await bench.pick('Point at Drive offset V₀ (V)', 'Drive offset V₀ (V) = 0.8')
  await bench.choose('Export', 'Drive')
  await bench.see('can leave the measured range', dialog)
  await bench.settled()
  const exportButton = dialog.getByRole('button', { name: 'Export this drive' })
  expect(await exportButton.isDisabled()).toBe(true)
  await bench.review('trip-consent')
  await bench.tick('My sample can take a drive beyond the measured range')
  expect(await exportButton.isDisabled()).toBe(false)
  await bench.press('Cancel')

  // The film has aged, and the generator is set too low.
  await play('drive.txt', 'aged.csv', { device: film([0, 0.2, 0.4]), gain: 0.8 })
  await bench.see('It is a recording')
  await bench.press('Next')
  await bench.see("is not the study's", page.getByTestId('cautions'))
  await bench.press('Run the study')
  await bench.see('The hardware disagrees', page.getByTestId('verdict'))
  await bench.settled()
  await bench.review('trip-disagrees')
  await bench.press('Add to the fit')
  await bench.see('no longer counts as a test')
  await bench.see('are outdated', page.getByTestId('outdated'))
  await bench.see('aged steps.csv')
  await bench.see('Predict', stepOf(bench))
  await bench.settled()
  await bench.review('trip-outdated')
  await bench.press('Predict again…')
  await bench.press('Leave out aged steps.csv')
  await bench.press('Cancel')
  expect(await page.locator('b').count()).toBe(0)
  expect(bench.errors).toEqual([])

  await quit()
  const { bench: reopened } = await relaunch()
  await reopened.see('<b>Film</b> 7', reopened.page.getByRole('navigation', { name: 'Devices' }))
  for (const text of [verdict, 'no longer counts as a test', 'Outdated (1)']) await reopened.see(text)
  expect(reopened.errors).toEqual([])
})
