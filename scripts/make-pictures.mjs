// Makes the pictures of the README and the manual from the real window and the real command.
// To make only some, name their journeys: readme, paper or device.
import { execFileSync } from 'node:child_process'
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
async function forDeviceTutorial(page, scratch, app) {
  const field = (name) => page.getByRole('textbox', { name, exact: true })
  const button = (name) => page.getByRole('button', { name, exact: true, disabled: false })
  /** Exports a waveform, and imports what the pretend instrument records of it. */
  async function play(name, exportButton) {
    const [waveform, recording] = [join(scratch, `${name}.txt`), join(scratch, `${name}.csv`)]
    await app.evaluate(
      ({ dialog }, filePath) => (dialog.showSaveDialog = async () => ({ filePath })),
      waveform,
    )
    await button(exportButton).click()
    await page.getByText('Exported to').waitFor()
    execFileSync(process.execPath, [join(root, 'scripts/pretend-instrument.mjs'), waveform, recording])
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, 'Import…')])
    await chooser.setFiles(recording)
    await page.getByText('Along the file').waitFor()
    await button('Next').click()
    await page.getByText('What does the file hold?').waitFor()
    await button('Next').click()
  }
  await press(page, 'Start with the probe…')
  const probe = {
    'Device name': 'Film',
    'Lowest safe drive': '-2',
    'Highest safe drive': '2',
    'Points a second': '1000',
  }
  for (const [name, text] of Object.entries(probe)) await field(name).fill(text)
  await play('probe', 'Export the probe')
  await page.getByTestId('chart').getByText('Model over the data').waitFor()
  await button('Run 4 studies').waitFor()
  await photograph(page, 'manual/fit')
  await press(page, 'Run 4 studies')
  for (const task of ['Capacities', 'Memory', 'Mackey-Glass', 'Lorenz'])
    await button(`Use this drive for ${task}`).waitFor()
  await photograph(page, 'manual/answers')
  await press(page, 'Use this drive for Mackey-Glass')
  await field('Points, at most').fill('131072')
  await page.getByText('sections are shortened').waitFor()
  await photograph(page, 'manual/drive')
  await play('drive', 'Export this drive')
  await button('Run the study').click()
  await page.getByText('Start of the test section').waitFor()
  await photograph(page, 'manual/comparison')
}

const wanted = process.argv.slice(2)
const journeys = { readme: forReadme, paper: forPaperTutorial, device: forDeviceTutorial }
for (const [name, journey] of Object.entries(journeys))
  if (wanted.length === 0 || wanted.includes(name)) await withApp(journey)
