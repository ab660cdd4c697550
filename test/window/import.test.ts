import { extentOf, formatNumber } from '../../src/core/base'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { measure, paperDevice, triangle } from '../fitting/synthetic'
import { test } from './desktop'
import { PATIENCE_MS } from './workbench'

const patiently = { timeout: PATIENCE_MS }

test('a dropped loop is fitted, corrected by dragging, and gives its best drive', async ({ startScreen }) => {
  const { bench, scratch, answerDialogs } = startScreen
  const drive = triangle(4)
  const current = measure(paperDevice, drive, 0.01)
  const rows = Array.from(drive, (v, k) =>
    `${k};${v.toFixed(3)};${(current[k] * 1e-6).toExponential(5)}`.replaceAll('.', ','),
  )
  const file = join(scratch, 'Probe ä.csv')
  writeFileSync(
    file,
    ['Gerät;2400', 'Schritte;4', '', 'Time;Spannung;<i>Strom</i>', 's;V;A', ...rows, 'Ende'].join('\r\n'),
    'latin1',
  )
  await bench.see('Figures of the paper')
  await bench.drop(file)
  await bench.see('Gerät;2400', bench.page.getByRole('region', { name: 'Raw text' }))
  await bench.see('Along the file')
  await bench.review('import-read')
  await bench.press('Next')
  await bench.page.getByRole('radio', { name: 'A measured loop', checked: true }).waitFor()
  await bench.review('import-choose')
  await bench.press('Next')
  const findings = () => bench.page.getByTestId('findings').innerText()
  const fitError = async () => Number(/Fit error \(NRMSE\): ([\d.]+\d)/.exec(await findings())[1])
  expect(await findings()).toMatch(
    /Whole cycles: 4, from −2 V to 2 V\. Thresholds: −(0\.9\d*|1(\.0\d)?) V and (0\.9\d*|1(\.0\d)?) V/,
  )
  await bench.see('minor loops')
  await bench.settled()
  await bench.review('import-loop')
  // At the smallest size every warning ends above the buttons.
  const foot = await bench.page.locator('footer').boundingBox()
  const warnings = await bench.page.locator('main .note.warning').all()
  expect(warnings).not.toEqual([])
  for (const { y, height } of await Promise.all(warnings.map((warning) => warning.boundingBox())))
    expect(y + height).toBeLessThan(foot.y)

  const fitted = await fitError()
  await bench.drag('Branch 1, point 6', 0, -30)
  await expect.poll(fitError, patiently).toBeGreaterThan(2 * fitted)
  await bench.page.keyboard.press('ControlOrMeta+z')
  await expect.poll(fitError, patiently).toBe(fitted)
  await bench.drag('High threshold', -40, 0)
  await expect.poll(findings, patiently).toMatch(/and 0\.[5-8]\d* V/)
  await bench.settled()

  // Neither a step back nor a look at the manual loses the edit.
  const edited = await findings()
  await bench.press('Back')
  await bench.go('Manual')
  await bench.go('Import of Probe ä.csv')
  await bench.press('Next')
  expect(await findings()).toBe(edited)

  await bench.tick('Memory', false)
  await bench.tick('Lorenz', false)
  await bench.tick('Mackey-Glass', false)
  await bench.press('Run the study')
  await bench.page.getByRole('link', { name: 'Capacities' }).click()
  await bench.press('Cancel')
  await bench.fill({ Masks: '1', 'Mask length M': '10' })
  await bench.press('Run')
  await bench.finished(1)
  await bench.see(/Best drive: gain [\d.]+ V and offset/)
  expect(Number(await bench.input('High threshold').inputValue())).toBeLessThan(0.9)
  await bench.review('best-drive')

  // The form and the page both export the drive that was found, and show its range first.
  const range = /spans (.*)\./.exec(await bench.page.getByTestId('drive-range').textContent())[1]
  await bench.press('What this device can compute')
  await bench.see('are a guess')
  await bench.see('from before your edits')
  await bench.press('Use this drive for Capacities')
  await bench.see(`The drive spans ${range}.`)
  await bench.see('are a guess', bench.page.getByRole('dialog'))
  await bench.review('use-this-drive')
  await answerDialogs(join(scratch, 'best.csv'))
  await bench.press('Export this drive')
  await bench.see('Exported to')
  const exported = readFileSync(join(scratch, 'best.csv'), 'utf8').trim().split('\n').slice(1)
  expect(
    `${extentOf(exported.map((line) => Number(line.split(',')[2])))
      .map((v) => formatNumber(v))
      .join(' to ')} V`,
  ).toBe(range)
  await bench.page.getByRole('link', { name: 'Capacities' }).click()

  await bench.press('Preview Loop file')
  await bench.press('Next')
  await bench.press('Reset the fit')
  await expect.poll(fitError, patiently).toBe(fitted)
  await bench.press('Apply to the study')
  await bench.see('made with other settings')
  // A restored run brings its branches, which another column must not inherit.
  await bench.tab('History')
  await bench.page
    .getByRole('article', { name: 'Run 2' })
    .getByRole('button', { name: 'Restore settings' })
    .click()
  await bench.pick('Drive column', 'Time')
  await bench.seeProblem('device.drive', /only swept up/)
  expect(await bench.page.locator('i:not([class])').count()).toBe(0)
  expect(bench.errors).toEqual([])
})

test('a series with gaps, in one of two tables, is forecast once the user has chosen', async ({
  newStudy,
}) => {
  const { bench, project } = newStudy
  const x = [0.3]
  while (x.length < 900) x.push(3.9 * x.at(-1) * (1 - x.at(-1)))
  const table = (name) => [`day ${name}`, ...x.map((value, k) => `${k} ${k === 50 ? -99.99 : value}`)]
  await bench.importFile('logistic.dat', [...table('first'), '', ...table('second')].join('\n'))
  await bench.see('Choose a table on the left')
  await bench.pick('Table', '2: line 904, 900 rows')
  await bench.see('Gaps on line 954')
  await bench.see('day second', bench.page.getByRole('region', { name: 'Raw text' }))
  await bench.importAs('A time series')
  await bench.tick('second', true, bench.page.getByRole('group', { name: 'Inputs' }))
  await bench.see(/line 954.*setting “Gaps” to "interpolate"/, bench.page.getByRole('alert'))
  await bench.review('import-series')
  await bench.press('Back')
  await bench.press('Back')
  await bench.pick('Gaps', 'Trim')
  await bench.importAs()
  await bench.press('Run the study')
  await bench.finished(50)
  for (const name of ['Linear device', 'Persistence', 'NRMSE of second']) await bench.see(name, bench.chart)
  await bench.review('series')
  const { studies } = JSON.parse(readFileSync(join(project, 'project.json'), 'utf8'))
  expect(studies[1].draft.task.import).toEqual({ table: 2, gaps: 'trim' })
  expect(bench.errors).toEqual([])
})

test('files open as what they hold, with their cycles, their two readings and their recordings', async ({
  newStudy,
}) => {
  const { bench } = newStudy
  const opensAs = async (name) => {
    await bench.press('Next')
    await bench.page.getByRole('radio', { name, checked: true }).waitFor()
    await bench.press('Next')
  }
  // HDF5 has a library of its own, which has to load in Electron's workers.
  await bench.importFile('groups.h5', readFileSync(new URL('../fixtures/formats/groups.h5', import.meta.url)))
  await bench.see('"packed" is left out')
  await bench.review('import-hdf5')

  const V = [...triangle(2, 0.1)]
  const currents = (seed) => [...measure(paperDevice, Float64Array.from(V), 0.005, seed)]
  const sweep = (seed) => ({
    'V (V)': V,
    'Top (A)': currents(seed),
    'Bottom (A)': currents(seed).map((i) => i * Math.abs(i)),
  })
  await bench.importFile('sweeps.json', JSON.stringify({ sweeps: [sweep(1), sweep(2)] }))
  await bench.see('sweeps.json')
  await opensAs('A measured loop')
  await bench.see('Whole cycles: 4')
  await bench.page.getByRole('radio', { name: 'Top (A) against V (V)', checked: true }).waitFor()
  await bench.settled()
  await bench.review('import-two-readings')
  await bench.page.getByRole('radio', { name: 'Bottom (A) against V (V)' }).check()
  await bench.pick('Cycles', '2: sweeps[2]')
  await bench.see('Whole cycles: 2')
  await bench.see('only number 2')

  const coarse = Array.from(V, (v, k) => [Math.floor(k / 4), v, currents(1)[k], 3 * currents(2)[k]].join())
  await bench.importFile('pair.csv', ['Time (s),V,I1,I2', ...coarse].join('\n'))
  await bench.see('pair.csv')
  await opensAs('A measured loop')
  await bench.see('pair.csv: The times in "Time (s)" have too few digits')
  await bench.pick('Cycles', '2: I2 against V')
  await bench.see('only number 2')
  await bench.settled()
  await bench.review('import-doubts')
  expect(await bench.page.getByLabel('Response column').locator(':checked').innerText()).toBe('I2')

  const recording = (r) =>
    Array.from({ length: 300 }, (_, k) => `${k},${Math.sin(0.7 * k + r) ** 3}\n`).join('')
  await bench.importFile('runs.csv', `time,x\n${[1, 2, 3].map(recording).join('')}`)
  await bench.see('runs.csv')
  await opensAs('A time series')
  await bench.see('seems to hold 3 recordings')
  await bench.review('import-recordings')
  await bench.pick('Recordings', 'Separate')
  await bench.page.getByText('seems to hold 3 recordings').waitFor({ state: 'hidden' })
  expect(bench.errors).toEqual([])
})

test("a study's drive is exported, and the hardware's answer scores as the simulation does", async ({
  newStudy,
}) => {
  const { bench, answerDialogs, scratch } = newStudy
  const scores = async (caption) => {
    await bench.seeRun(/Run \d+ · finished/)
    await bench.see(caption)
    await bench.settled()
    await bench.press('Table')
    const table = bench.page.getByRole('table').filter({ hasText: 'Csum' })
    await table.waitFor()
    return table.locator('tbody td:nth-child(2)').allTextContents()
  }
  await bench.fill({
    Masks: '1',
    'Mask length M': '10',
    'Training length': '800',
    'Test length': '400',
    'Highest order': '3',
  })
  await bench.press('Run')
  const simulated = await scores('Masks per point: 1.')
  await answerDialogs(join(scratch, 'drive.csv'))
  await bench.page.getByText('On hardware').click()
  await bench.press('Export drive')
  await bench.press('Export this drive')
  await bench.see('Exported to')

  let isOnFirst = true
  const lines = readFileSync(join(scratch, 'drive.csv'), 'utf8').trim().split('\n').slice(1)
  const answers = lines.map((line) => {
    const v = Number(line.split(',')[2])
    isOnFirst = v > 1 || (isOnFirst && v >= -1)
    return isOnFirst ? 0.6 * v + 0.1 : 0.5 * v
  })
  // The oscilloscope starts early, takes three rows a step, and writes its clock in Windows-1252.
  const recording = [...new Array(7).fill(0), ...answers.flatMap((value) => [value, value, value])]
  const text = ['Time (µs),CH1', ...recording.map((value, row) => `${row},${value}`)].join('\n')
  await bench.importFile('scope.csv', Buffer.from(text, 'latin1'))
  await bench.importAs('Hardware responses')
  await bench.see('a lag of 7 rows, and 3 rows per step')
  await bench.see('End of the drive', bench.chart)

  await bench.review('import-responses')
  await bench.press('Run the study')
  await bench.see('Aligned by')
  await bench.see('has no model of this hardware', bench.page.getByTestId('comparison'))
  expect(await scores('Whiskers are ± one standard error.')).toEqual(simulated)
  // A recording answers one mask.
  expect(await bench.page.getByText('Add masks').count()).toBe(0)
  await bench.tab('Point')
  await bench.see('Residuals', bench.chart)
  await bench.tab('Device')
  await bench.see('Start of the drive', bench.chart)
  await bench.review('recording-overlay')
  expect(bench.errors).toEqual([])
})

test('other devices, networks, tasks and a search are set up in the form', async ({ newStudy }) => {
  const { bench } = newStudy
  await bench.pick('Task', 'Lorenz, closed loop')
  await bench.pick('Device', 'Polynomial branches')
  await bench.fill({
    'Branch 1': '0,1; 0,6; 0,2',
    'Nodes N': '2',
    'Mask length M': '20',
    Masks: '3',
    'Coupling κ': '0.1',
    'Converter bits': '16',
  })
  await bench.seeProblem('network.topology', /needs links/)
  await bench.pick('Links', 'ring')
  await bench.pick('Pick', 'mask')
  await bench.tick('Echo state network')
  await bench.press('Run')
  await bench.finished(3)
  await bench.see(/Picked on the validation section: mask \d/)
  for (const text of ['Attractor', 'Echo state network', 'Lyapunov times']) await bench.see(text, bench.chart)
  await bench.review('closed-loop')
  expect(bench.errors).toEqual([])
})
