import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { csvOf, film, oscilloscope } from '../../scripts/pretend-instrument.mjs'
import { ramps } from '../fitting/synthetic'
import { test } from './desktop'

test("the gallery's example ends in one page, which fills in as the runs go, and exports", async ({
  startScreen,
}) => {
  const { bench, scratch, answerDialogs } = startScreen
  await bench.page.getByRole('button', { name: /^example/ }).click()
  await bench.see(/Model: Preisach.*Held-out error \(NRMSE\): 0\.0[01]/)
  await bench.see('Model over the data', bench.chart)
  await bench.review('import-preisach')
  await bench.press('Run 4 studies')

  const rows = bench.page.getByRole('table', { name: 'Answers' }).getByRole('row')
  await bench.see(/^\+\d|nothing|^−\d/, rows.filter({ hasText: 'Capacities' }))
  expect(await rows.allInnerTexts()).toEqual(
    ['Task', 'Capacities', 'Memory', 'Mackey-Glass', 'Lorenz'].map((task) => expect.stringContaining(task)),
  )
  await bench.see('Model over the data', bench.chart)
  await bench.review('device-page')
  await answerDialogs(join(scratch, 'page.html'))
  await bench.press('Export report')
  await bench.see('Exported to')
  expect(readFileSync(join(scratch, 'page.html'), 'utf8')).toMatch(
    /What this device can compute: Example film[^]*Capacities[^]*<svg/,
  )
  expect(bench.errors).toEqual([])
})

test('files that are chosen together are one device, and one that no model describes is said to be so', async ({
  startScreen,
}) => {
  const { bench } = startScreen
  function fileOf(name, corners, state = 0) {
    const rows = Array.from(ramps(corners, 0.03), (v) => `${v},${v * (1 + Math.sin((state += v / 25)))}`)
    return { name, mimeType: 'text/csv', buffer: Buffer.from(['V,I', ...rows].join('\n')) }
  }
  const [chooser] = await Promise.all([bench.page.waitForEvent('filechooser'), bench.press('Import…')])
  await chooser.setFiles([
    fileOf('major.csv', [-1.5, 1.5, -1.5, 1.5, -1.5]),
    fileOf('minor.csv', [-1.5, 1.2, -0.6, 0.7, -0.1, 0.4, -1]),
  ])
  await bench.see('and 1 more')
  await bench.review('import-files')
  await bench.importAs('A measured loop')
  await bench.see('No model describes this device', bench.page.getByTestId('problems'))
  await bench.settled()
  await bench.review('no-model')
  await bench.press('Leave out minor.csv')
  await bench.see('Only a major loop was measured')
  expect(bench.errors).toEqual([])
})

test('two files of one name are two devices, and a further measurement outdates the predictions of one', async ({
  startScreen,
}) => {
  const { bench } = startScreen
  const devices = bench.page.getByRole('navigation', { name: 'Devices' })
  const sweep = (corners, device) => csvOf(oscilloscope(ramps(corners, 0.1), { device }))
  async function predictMemory() {
    await bench.importAs()
    for (const task of ['Capacities', 'Lorenz', 'Mackey-Glass']) await bench.tick(task, false)
    await bench.press('Run the study')
    await bench.page.getByRole('table', { name: 'Answers' }).waitFor()
  }
  for (const device of [film(), film([0, 0.5])]) {
    await bench.importFile('major.csv', sweep([2, -2, 2, -2, 2], device))
    await predictMemory()
  }
  expect(await devices.locator('strong').allInnerTexts()).toEqual(['major', 'major (2)'])

  await bench.press('major')
  await bench.see('are a guess')
  const [chooser] = await Promise.all([
    bench.page.waitForEvent('filechooser'),
    bench.press('Add measurements…'),
  ])
  const minor = sweep([2, -1.5, 2, -1, 2, -0.5, 2, 0, 2, -2, 1, -1, 0.5, -0.5, 2], film())
  await chooser.setFiles({ name: 'minor.csv', mimeType: 'text/csv', buffer: Buffer.from(minor) })
  await predictMemory()
  for (const file of ['major.csv', 'minor.csv'])
    await bench.see(file, bench.page.getByRole('region', { name: 'Measure' }))
  await bench.see('Outdated (1)', devices.getByRole('group', { name: 'Studies of major', exact: true }))
  expect(await bench.page.getByText('are a guess').count()).toBe(0)

  await bench.fill({ 'Device name': 'Thick film' })
  await bench.page.keyboard.press('Enter')
  await bench.see('Thick film', devices)
  await bench.review('two-devices')
  await bench.press('Delete the device')
  await bench.see('major: Memory', bench.studies)
  await (await bench.reveal(bench.labelled('button', 'Bring back Thick film'))).click()
  await bench.see('Thick film', devices)
  expect(bench.errors).toEqual([])
})
