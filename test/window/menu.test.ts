import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { startApp } from './desktop'
import { PATIENCE_MS } from './workbench'

const patiently = { timeout: PATIENCE_MS }

/** Runs in the main process. Clicks the item as the system does, and gives the names of all items. */
function clickItem({ Menu, BrowserWindow }, name) {
  const listItems = ({ items }) =>
    items.flatMap((item) =>
      item.submenu ? listItems(item.submenu) : item.type === 'separator' ? [] : [item],
    )
  const items = listItems(Menu.getApplicationMenu())
  const nameOf = ({ role, label }) => role?.toLowerCase() ?? label
  const [window] = BrowserWindow.getAllWindows()
  items.find((item) => nameOf(item) === name).click(undefined, window, window.webContents)
  return items.map(nameOf)
}

// The system's own menus on a Mac are not ours to test.
it.skipIf(process.platform === 'darwin')('every item of the real menu does what it says', async (context) => {
  const { app, bench, answerDialogs, dialogStart, scratch } = await startApp(context)
  const { page } = bench
  const [clicked, offered] = [new Set(), new Set()]
  async function click(name) {
    for (const known of await app.evaluate(clickItem, name)) offered.add(known)
    clicked.add(name)
  }
  const inWindow = (code) =>
    app.evaluate(({ BrowserWindow }, code) => eval(code)(BrowserWindow.getAllWindows()[0]), String(code))
  const heading = (name) => page.getByRole('heading', { name, exact: true }).waitFor()

  // Playwright's own calls count as gestures of the user, and would hide that a native menu gives none.
  await bench.see('Figures of the paper')
  const choosing = page.waitForEvent('filechooser')
  await expect
    .poll(
      () => inWindow(({ webContents }) => webContents.executeJavaScript('navigator.userActivation.isActive')),
      patiently,
    )
    .toBe(false)
  await click('Import Study or Data…')
  const study = { name: 'Chosen', task: { kind: 'capacity' }, realisations: 2 }
  await (
    await choosing
  ).setFiles({ name: 'study.json', mimeType: 'text/plain', buffer: Buffer.from(JSON.stringify(study)) })
  await bench.see('No results yet')
  await click('Run')
  await bench.finished(2)

  for (const [item, names] of [
    ['Duplicate Study', 2],
    ['Delete Study', 1],
    ['Undo', 2],
    ['Redo', 1],
    ['New Study', 2],
  ]) {
    await click(item)
    await expect.poll(() => bench.studyNames(), patiently).toHaveLength(names)
  }
  await bench.fill({ 'Study name': 'ab' })
  for (const role of ['selectall', 'copy', 'cut', 'paste', 'paste']) await click(role)
  await expect.poll(() => bench.input('Study name').inputValue(), patiently).toBe('abab')

  const [project, zip, json] = ['Saved', 'packed.zip', 'study.json'].map((name) => join(scratch, name))
  for (const [item, path] of [
    ['Save Project', project],
    ['Export Project as Zip…', zip],
    ['Export Study…', json],
  ]) {
    await answerDialogs(path)
    await click(item)
    await bench.see(path, page.getByTestId('notice'))
  }
  expect([existsSync(zip), JSON.parse(readFileSync(json, 'utf8')).name]).toEqual([true, 'abab'])

  expect(await dialogStart()).toBe(join(scratch, 'abab.json'))

  // On a Mac, Cmd+Z in a field arrives as a click on this item.
  await click('Manual')
  const search = bench.input('Search the manual')
  await search.pressSequentially('r')
  for (const [item, text] of [
    ['Undo', ''],
    ['Redo', 'r'],
  ]) {
    await click(item)
    await expect.poll(() => search.inputValue(), patiently).toBe(text)
  }
  await search.clear()

  await click('New Figure')
  await bench.see('Add a panel on the left')
  await bench.pick('Add a panel', 'Chosen, run 1')
  await bench.see('Capacity', bench.chart)
  for (const [item, title] of [
    ['Playground', 'Playground'],
    ['Run Queue', 'Run queue'],
    ['Manual', 'Reservoir computing in one page'],
    ['Gallery', 'Your own device'],
  ]) {
    await click(item)
    await heading(title)
  }
  await click('Run')
  await bench.see('Pick one in the sidebar first')
  await click('About Hysteresis Lab')
  await bench.see(/Version \d+\.\d+/, page.getByRole('dialog'))
  await bench.review('about')
  await bench.press('Close')

  for (const [item, path, name] of [
    [project, '', 'Saved'],
    ['New Project…', join(scratch, 'Fresh'), 'Fresh'],
    ['Open Project…', project, 'Saved'],
    ['Open Zip File…', zip, 'packed'],
  ]) {
    await click('Close Project')
    await heading('No project')
    await answerDialogs(path)
    await click(item)
    await heading(name)
  }
  expect(await dialogStart()).toBe(scratch)

  const zoom = () => inWindow(({ webContents }) => webContents.getZoomLevel())
  for (const [role, sign] of [
    ['zoomin', 1],
    ['resetzoom', 0],
    ['zoomout', -1],
  ]) {
    await click(role)
    expect(Math.sign(await zoom())).toBe(sign)
  }
  // These need a window manager, which a test's display may lack, and the last two would end the test. So the calls are counted.
  await app.evaluate(({ app, BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows()
    globalThis.calls = []
    for (const [owner, method] of [
      [window, 'setFullScreen'],
      [window, 'minimize'],
      [window, 'close'],
      [app, 'quit'],
    ]) {
      const real = owner[method]
      owner[method] = () => (globalThis.calls.push(method), (owner[method] = real))
    }
  })
  for (const role of ['togglefullscreen', 'minimize', 'close', 'quit']) await click(role)
  expect(await app.evaluate(() => globalThis.calls)).toEqual(['setFullScreen', 'minimize', 'close', 'quit'])

  // All that is left is the other project under Open Recent.
  expect([...offered].filter((name) => !clicked.has(name))).toEqual([join(scratch, 'Fresh')])
  expect(bench.errors).toEqual([])
})
