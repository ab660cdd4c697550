// Makes the pictures of the README and the manual from the real window and the real command.
// To make only some, name their journeys: readme, paper or device.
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
  const project = join(scratch, 'fig4')
  hyslab('run', 'fig4', '--project', project)
  hyslab('export', project, '--out', picture('fig4'), '--dpi', '130')
  hyslab('run', 'fig3', '--set', 'sweep=[]', '--set', 'input.maskLength=10', '--project', project)
  hyslab('export', project, '--view', 'device', '--out', picture('manual/device'), '--dpi', '130')
}

/** The steps of docs/tutorial-paper.md. */
async function forPaperTutorial(page) {
  const field = (name, within = page) => within.getByRole('textbox', { name, exact: true })
  const [first, second] = [0, 1].map((axis) => page.getByTestId(`sweep.${axis}`))
  await runPreset(page, 'fig3')
  await photograph(page, 'manual/paper-figure')
  await field('Masks').fill('20')
  await field('Values', first).fill('5, 10, 20, 50, 100, 200')
  await page.locator('summary', { hasText: /^\s*Readout/ }).click()
  await press(page, 'Sweep Read-out noise')
  await second.getByLabel('Kind of axis').selectOption({ label: 'List' })
  await field('Values', second).fill('0, 0.01, 0.1')
  await press(page, 'Run')
  await waitForRuns(page, 20)
  await press(page, 'Figure')
  await page.getByLabel('Only the main plot').check()
  await press(page, 'Study')
  await photograph(page, 'manual/own-question')
}

/** The steps of docs/tutorial-device.md. */
async function forDeviceTutorial(page) {
  await page.getByRole('button', { name: /^example/ }).click()
  await page.getByTestId('chart').getByText('Model over the data').waitFor()
  await page.getByRole('button', { name: 'Run 4 studies', disabled: false }).waitFor()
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
