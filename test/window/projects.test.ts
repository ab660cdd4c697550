import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { Sandbox } from '../main/hyslab'
import { startApp, test, withNewStudy } from './desktop'
import { csvFromCommandLine, runHyslab, scratchFolder } from './project-files'
import { root, sandboxArgs } from './requirements'
import { PATIENCE_MS, Workbench } from './workbench'

const patiently = { timeout: PATIENCE_MS }

it('one click gives a figure in a draft, which survives a crash and moves on Save', async (context) => {
  const { app, bench, relaunch, scratch } = await startApp(context)
  await bench.see('None yet')
  const widths = () =>
    bench.page.locator('.card img').evaluateAll((images) => images.map(({ naturalWidth }) => naturalWidth))
  await expect.poll(widths, patiently).not.toContain(0)
  await bench.review('start')
  await bench.page.getByRole('button', { name: /^fig3 / }).click()
  await bench.finished(200)
  await bench.review('first-figure')
  const ended = app.waitForEvent('close')
  // On Windows, the process that Playwright knows is a shell around the app.
  process.kill(await app.evaluate(() => process.pid), 'SIGKILL')
  await ended

  const again = await relaunch()
  await again.bench.finished(200)
  await again.chooseMenuItem('closeProject')
  await again.bench.see('Unsaved draft')
  await again.bench.review('start-recent')
  await again.bench.press('Capacity against mask length Unsaved draft')
  await again.bench.finished(200)

  await again.answerDialogs(scratch)
  await again.bench.press('Save…')
  await again.bench.see('is not empty')
  const project = join(scratch, 'Jörg’s läb')
  await again.answerDialogs(project)
  await again.bench.page.keyboard.press('ControlOrMeta+s')
  await again.bench.see('Everything is saved in')
  expect(await again.bench.page.title()).toBe('Jörg’s läb – Hysteresis Lab')
  expect(readdirSync(join(scratch, 'user-data/drafts'))).toEqual([])

  // The command on show gives the run's own CSV.
  const command = await again.bench.page.getByTestId('command').textContent()
  const repeated = await new Sandbox().type(command)
  expect(repeated.stdout).toBe(csvFromCommandLine(project))
  expect(again.bench.errors).toEqual([])
})

test('studies are renamed, copied, deleted, exported and imported, and edits and deletions can be undone', async ({
  newStudy,
}) => {
  const { bench, answerDialogs, chooseMenuItem, scratch, project } = newStudy
  const names = () => bench.studyNames()
  await bench.fill({ 'Study name': '<b>One</b>', Notes: 'Sample 7', Masks: '4' })
  await bench.press('Run')
  await bench.finished(4)
  await bench.fill({ 'Gain G': '3' })
  await bench.labelled('button', 'Reset Gain G').waitFor()
  await bench.page.keyboard.press('ControlOrMeta+z')
  expect(await bench.input('Gain G').inputValue()).toBe('2')
  expect(await bench.labelled('button', 'Reset Gain G').isVisible()).toBe(false)
  await bench.page.keyboard.press('ControlOrMeta+Shift+z')
  expect(await bench.input('Gain G').inputValue()).toBe('3')

  await bench.choose('Study actions', 'Duplicate')
  await expect.poll(names, patiently).toEqual(['<b>One</b>', '<b>One</b> (copy)'])
  await bench.studies.first().click()
  await bench.choose('Study actions', 'Delete')
  await bench.see('Deleted (1)')
  await expect.poll(names, patiently).toEqual(['<b>One</b> (copy)'])
  await chooseMenuItem('undo')
  await bench.finished(4)
  await bench.studies.nth(1).click()
  expect(await bench.labelled('button', 'Undo').isDisabled()).toBe(true)
  await bench.choose('Study actions', 'Delete')
  await expect.poll(names, patiently).toEqual(['<b>One</b>'])
  await bench.page.getByText('Deleted (1)').click()
  await bench.press('Bring back <b>One</b> (copy)')
  await expect.poll(() => bench.input('Study name').inputValue(), patiently).toBe('<b>One</b> (copy)')

  const file = join(scratch, 'study.json')
  await answerDialogs(file)
  await bench.choose('Study actions', 'Export JSON')
  await bench.see('Exported to')
  const study = JSON.parse(readFileSync(file, 'utf8'))
  expect(study).toEqual({
    name: '<b>One</b> (copy)',
    notes: 'Sample 7',
    task: { kind: 'capacity' },
    input: { gain: 3 },
    realisations: 4,
  })
  await bench.importFile('typo.json', JSON.stringify({ ...study, sede: 2 }))
  await bench.see('Did you mean "seed"')
  writeFileSync(file, JSON.stringify({ ...study, name: 'Dropped' }))
  await bench.drop(file)
  await expect.poll(names, patiently).toHaveLength(3)
  await bench.importFile('again.json', JSON.stringify({ ...study, name: 'Dropped', input: { gain: 5 } }))
  await expect
    .poll(
      async () => (await bench.studies.allInnerTexts()).slice(2).map((text) => text.split('\n')),
      patiently,
    )
    .toEqual([
      ['Dropped', 'G = 3', 'Not run yet'],
      ['Dropped (2)', 'G = 5', 'Not run yet'],
    ])
  expect(readFileSync(join(project, 'project.json'), 'utf8')).toContain('Dropped')
  expect(await bench.page.locator('b').count()).toBe(0)
  expect(bench.errors).toEqual([])
})

it('each project has one window, and a zip file opens whole', async (context) => {
  const { app, bench, answerDialogs, electron, scratch, project } = await withNewStudy(
    await startApp(context),
  )
  await bench.fill({ Masks: '5' })
  await bench.press('Run')
  await bench.finished(5)
  const zip = join(scratch, 'shared.zip')
  await answerDialogs(zip)
  await bench.press('Export as zip…')
  await bench.see('Exported to')

  const inNewWindow = async (act) =>
    new Workbench((await Promise.all([app.waitForEvent('window'), act()]))[0])
  await bench.go('Gallery')
  const unpacked = await inNewWindow(() => bench.press('Open zip…'))
  await unpacked.finished(5)
  expect(await unpacked.page.title()).toBe('shared (draft) – Hysteresis Lab')

  const [dropped, named] = ['dropped', 'named'].map((name) => join(scratch, name))
  for (const folder of [dropped, named])
    runHyslab('run', 'fig3', '--set', 'realisations=2', '--project', folder)
  await (await inNewWindow(() => bench.drop(dropped))).finished(2)
  const startAgain = (folder) =>
    execFileSync(electron, ['.', `--user-data-dir=${join(scratch, 'user-data')}`, ...sandboxArgs, folder], {
      cwd: root,
      stdio: 'ignore',
    })
  // Windows and macOS take both spellings for one folder.
  startAgain(existsSync(project.toUpperCase()) ? project.toUpperCase() : project)
  await answerDialogs(dropped)
  await bench.press('Open project…')
  await (await inNewWindow(async () => startAgain(named))).finished(2)
  expect(app.windows()).toHaveLength(4)
})

it('the size and the theme are remembered, and the app asks nothing of the network', async (context) => {
  const log = join(scratchFolder(), 'network.json')
  const { app, bench, quit, relaunch } = await startApp(context, [`--log-net-log=${log}`])
  await bench.see('Figures of the paper')
  await bench.page.keyboard.press('F1')
  await bench.see('NRMSE', bench.page.getByRole('article'))
  const pictures = bench.page.getByRole('article').getByRole('img')
  await expect
    .poll(() => pictures.first().evaluate(({ naturalWidth }) => naturalWidth), patiently)
    .toBeGreaterThan(0)
  await bench.review('manual')
  await bench.fill({ 'Search the manual': 'lyapunov expon' })
  await bench.review('manual-search')
  await bench.page.getByRole('link', { name: 'Tasks › Free-running forecasts' }).click()
  await bench.page.getByRole('heading', { name: 'Free-running forecasts' }).waitFor()
  await bench.go('Playground')
  await bench.see('Summed capacity', bench.chart)
  await bench.runPreset('linear-memory')
  await bench.fill({ Notes: 'Mispelled wrods would wake a spell checker.' })
  await bench.finished(30)
  await bench.pick('Theme', 'Dark theme')
  await bench.page.locator('html[data-theme=dark]').waitFor()
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1111, 722))
  await quit()
  // Chromium's own log has every request of every process, those that the app's filter cannot see too.
  expect(existsSync(log)).toBe(true)
  expect(readFileSync(log, 'utf8').match(/"(url|host)":"[^"]*"/g)).toBeNull()

  const again = await relaunch()
  await again.bench.page.locator('html[data-theme=dark]').waitFor()
  expect(await again.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual(
    [1111, 722],
  )
})
