// Makes the pictures of the README and the manual from the real window and the real command.
import { join } from 'node:path'
import { hyslab, root } from './command.mjs'
import { runPreset, waitForRuns, withApp } from './drive-app.mjs'

const picture = (name) => join(root, 'docs/pictures', `${name}.png`)
const press = (page, name) => page.getByRole('button', { name, exact: true }).click()

async function photograph(page, name) {
  await page.getByTestId('notice').waitFor({ state: 'detached' })
  await page.waitForFunction(() => !globalThis.document.querySelector('[aria-busy=true]'))
  await page.mouse.move(0, 0)
  await page.screenshot({ path: picture(name) })
}

async function forReadme(page, scratch) {
  await photograph(page, 'gallery')
  await runPreset(page, 'fig5')
  await photograph(page, 'window')
  for (const id of ['fig2', 'fig4']) {
    hyslab('run', id, '--project', join(scratch, id))
    hyslab('export', join(scratch, id), '--out', picture(id), '--dpi', '130')
  }
  hyslab(
    'export',
    join(scratch, 'fig2'),
    '--view',
    'device',
    '--out',
    picture('manual/device'),
    '--dpi',
    '130',
  )
}

/** The steps of docs/tutorial-paper.md. */
async function forPaperTutorial(page) {
  await runPreset(page, 'fig3')
  await photograph(page, 'manual/paper-figure')
  await page.getByRole('textbox', { name: 'Masks', exact: true }).fill('10')
  await page.locator('summary', { hasText: /^\s*Readout/ }).click()
  await page.getByRole('textbox', { name: 'Read-out noise', exact: true }).fill('0.01')
  await press(page, 'Run')
  await waitForRuns(page, 10)
  await photograph(page, 'manual/own-question')
  await press(page, 'History')
  for (const name of ['Run 1', 'Run 2']) await page.getByRole('checkbox', { name, exact: true }).check()
  await page.getByTestId('chart').waitFor()
  await photograph(page, 'manual/comparison')
}

/** The steps of docs/tutorial-device.md. */
async function forDeviceTutorial(page) {
  await page.getByRole('button', { name: /^example/ }).click()
  await page.getByTestId('chart').getByText('Model over the data').waitFor()
  await photograph(page, 'manual/fit')
  await press(page, 'Run 4 studies')
  for (const task of ['Capacities', 'Memory', 'Mackey-Glass', 'Lorenz'])
    await page.getByRole('button', { name: `Use this drive for ${task}` }).waitFor()
  await photograph(page, 'manual/answers')
}

const wanted = process.argv.slice(2)
const journeys = { readme: forReadme, paper: forPaperTutorial, device: forDeviceTutorial }
for (const [name, journey] of Object.entries(journeys))
  if (wanted.length === 0 || wanted.includes(name)) await withApp(journey)
