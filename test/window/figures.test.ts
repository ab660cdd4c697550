import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { remove } from '../../src/main/disk'
import { csvRows } from '../main/hyslab'
import { test, withNewProject } from './desktop'
import { csvFromCommandLine, filesIn, runHyslab } from './project-files'
import { PATIENCE_MS, SHORT_SECTIONS } from './workbench'

const patiently = { timeout: PATIENCE_MS }

test('a figure is styled, kept with the project, and exported as the command exports it', async ({
  newStudy,
}) => {
  const { app, bench, answerDialogs, scratch, project, quit, relaunch } = newStudy
  await bench.pick('Task', 'Lorenz prediction')
  await bench.fill({ Masks: '6', 'Mask length M': '20', ...SHORT_SECTIONS })
  await bench.sweep('Slope a₁')
  await bench.sweep('Offset b₁')
  await bench.sweep('Seed')
  await bench.press('Run')
  await bench.finished(6)

  await bench.tab('Figure')
  await bench.tick('x', false)
  await bench.tick('y', false)
  await bench.tick('Mark where the branches cross')
  await bench.pick('Slice at Seed', 'Seed = 2')
  await bench.pick('Palette', 'Cividis')
  await bench.pick('Journal column', 'One column, Nature (89 mm)')
  const colourBar = bench.labelled('div', 'Colour bar')
  await bench.tick('Log', true, colourBar)
  await bench.fill({ 'Lower limit': '0' }, colourBar)
  await bench.see('cannot reach zero', colourBar)
  await bench.fill({ Label: 'Fehler \\epsilon <i>', 'Lower limit': '0,01' }, colourBar)
  await bench.fill({ 'Figure title': 'Our device', 'Font size (pt)': '7' })
  for (const text of ['Our device', 'Fehler ε <i>', 'at Seed = 2', '|a₁ − a₂| = |b₁|'])
    await bench.see(text, bench.chart)
  expect(await bench.page.getByText('other settings').count()).toBe(0)
  await bench.review('figure-settings')

  for (const format of ['svg', 'png']) {
    const [fromApp, fromCommand] = ['app', 'command'].map((name) => join(scratch, `${name}.${format}`))
    await answerDialogs(fromApp)
    // The ending of the name counts, whatever was chosen.
    await bench.choose('Export', 'PDF')
    await bench.see(`Exported to ${fromApp}`)
    runHyslab('export', project, '--out', fromCommand)
    expect(readFileSync(fromApp).equals(readFileSync(fromCommand))).toBe(true)
  }
  expect(readFileSync(join(scratch, 'app.svg'), 'utf8')).toMatch(/^<svg width="89mm"[^]*Fehler ε &lt;i&gt;/)

  await bench.press('Copy the figure')
  await bench.see('on the clipboard')
  // Electron 41 and 45 have no call in common that reads a picture from the clipboard, so it is pasted.
  await bench.page.evaluate(() =>
    document.addEventListener('paste', async ({ clipboardData }) => {
      window.pastedWidth = (await createImageBitmap(clipboardData.files[0])).width
    }),
  )
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.paste())
  // 89 mm at 300 dpi.
  await expect.poll(() => bench.page.evaluate(() => window.pastedWidth), patiently).toBe(1051)

  await quit()
  const again = await relaunch()
  await again.bench.see('Fehler ε <i>', again.bench.chart)
  expect([...bench.errors, ...again.bench.errors]).toEqual([])
})

test('a clicked cell opens its masks, whose tables sort and export', async ({ newStudy }) => {
  const { bench, answerDialogs, scratch, project } = newStudy
  await bench.tab('Device')
  await bench.see('Masked input', bench.chart)
  await bench.review('device')
  await bench.fill({ Masks: '30', 'Highest order': '3', ...SHORT_SECTIONS })
  await bench.addAxis(0, { From: '1', To: '6', Steps: '6' })
  await bench.addAxis(1, { From: '0', To: '1', Steps: '6' })
  await bench.press('Run')
  await bench.finished(30)
  await bench.review('maps')

  // The figure fills its pane one way or the other.
  const [pane, paper] = await Promise.all(
    [bench.page.locator('[role=img]'), bench.chart].map((part) => part.boundingBox()),
  )
  expect(Math.max(paper.width / pane.width, paper.height / pane.height)).toBeGreaterThan(0.97)
  // That makes its text readable: the page is 140 mm wide, in a font of 8 pt.
  expect(paper.width / ((140 / 25.4) * (72 / 8))).toBeGreaterThanOrEqual(10)

  // The first outline is the frame of the first panel.
  const outlines = bench.chart.locator('path[fill="none"][stroke="#222222"][d$="Z"]')
  const findCell = async () => {
    const plot = await outlines.first().boundingBox()
    return [plot.x + (2.5 / 6) * plot.width, plot.y + (1 - 3.5 / 6) * plot.height]
  }
  const { mouse } = bench.page
  const [x, y] = await findCell()
  await mouse.move(x, y)
  await mouse.wheel(0, -360)
  await expect
    .poll(async () => (await bench.chart.boundingBox()).width / paper.width, patiently)
    .toBeGreaterThan(2)
  await mouse.down()
  await mouse.move(x + 30, y + 20, { steps: 2 })
  await mouse.up()
  // The cell stayed under the pointer, and then went with the drag, which opened nothing.
  const [movedX, movedY] = await findCell()
  expect(Math.hypot(movedX - x - 30, movedY - y - 20)).toBeLessThan(4)
  await bench.screenshot('zoomed')
  await mouse.click(movedX, movedY)
  await bench.see('Spread over the masks', bench.chart)
  const picked = (label) => bench.page.getByLabel(label).locator('option:checked').textContent()
  expect([await picked('Point at Gain G'), await picked('Point at Slope a₁')]).toEqual([
    'Gain G = 3',
    'Slope a₁ = 0.6',
  ])

  // Each map and each colour bar has an outline, so the fifth is the frame of C₃.
  await bench.tab('Result')
  await bench.see('(c) C₃', bench.chart)
  await bench.settled()
  const [sheet, third] = await Promise.all([bench.chart, outlines.nth(4)].map((part) => part.boundingBox()))
  await bench.chart.click({
    position: {
      x: third.x - sheet.x + (2.5 / 6) * third.width,
      y: third.y - sheet.y + (2.5 / 6) * third.height,
    },
  })
  await bench.see('Capacity C₃ = ', bench.chart)
  await bench.fill({ Mask: '30' })
  await bench.see('from 0 to 29')

  await bench.fill({ Mask: '0' })
  await bench.press('Table')
  await bench.press('C3')
  await bench.press('C3')
  const column = async (c) =>
    (await bench.page.locator(`tbody td:nth-child(${c})`).allTextContents()).map(Number)
  await expect
    .poll(async () => (await column(4)).every((value, i, all) => i === 0 || value < all[i - 1]))
    .toBe(true)
  const [[best], [score]] = [await column(1), await column(4)]
  await bench.review('table')
  await bench.press('Plot')
  await bench.fill({ Mask: String(best) })
  await bench.see(`Capacity C₃ = ${+score.toPrecision(4)}`, bench.chart)
  await bench.review('point')
  await bench.press('Go to the best point')
  const sums = csvRows(csvFromCommandLine(project)).filter(({ metric }) => metric === 'Csum')
  const top = sums.sort((a, b) => b.median - a.median)[0]
  expect([await picked('Point at Gain G'), await picked('Point at Slope a₁')]).toEqual([
    `Gain G = ${top['input.gain']}`,
    `Slope a₁ = ${top['device.a1']}`,
  ])

  // A mask's tables go with it into a saved figure.
  await bench.choose('Add to figure', 'A new figure')
  await bench.page.getByRole('region', { name: 'The figure' }).waitFor()
  await answerDialogs(join(scratch, 'states.csv'))
  await bench.choose('Export', 'State matrix')
  await bench.see('Exported to')
  const lines = readFileSync(join(scratch, 'states.csv'), 'utf8').trim().split('\n')
  expect([lines.length, lines[1].split(',').length]).toEqual([1 + 1500, 2 + 101])
  expect(bench.errors).toEqual([])
})

test('the paper is replicated and reported, and the command reuses those runs', async ({ startScreen }) => {
  const { bench, answerDialogs, chooseMenuItem, scratch, project } = await withNewProject(startScreen)
  await bench.go('Replication')
  await bench.see('not run yet')
  await bench.tick('Quick, with few masks')
  await bench.review('replication-empty')
  await bench.press('Run the paper')
  await bench.see('Of 17 claims')
  await bench.see('holds', bench.page.getByRole('row', { name: /Even orders vanish/ }))
  await bench.review('replication')
  await answerDialogs(join(scratch, 'report.html'))
  await bench.press('Export report')
  await bench.see('Exported to')
  expect(readFileSync(join(scratch, 'report.html'), 'utf8').match(/<svg /g)).toHaveLength(8)
  await bench.page.getByRole('link', { name: /2,000 masks/ }).click()
  await bench.see('Median first-threshold step', bench.chart)
  await bench.review('histogram')
  await bench.press('Fig. 5 (quick)')
  await bench.see('(b) Mackey-Glass prediction', bench.chart)
  expect(bench.errors).toEqual([])
  await chooseMenuItem('closeProject')
  await bench.see('Figures of the paper')

  // The command makes the one run that is missing, and leaves the others as they are.
  const runs = readdirSync(join(project, 'runs'))
  const isFig3 = (run) =>
    readFileSync(join(project, 'runs', run, 'run.json'), 'utf8').includes('against mask length')
  remove(join(project, 'runs', runs.find(isFig3)))
  const before = filesIn(join(project, 'runs'))
  const table = runHyslab('replicate', '--quick', '--project', project)
  expect(table).toMatch(
    /\| holds +\| The linear device's NRMSE on Lorenz z is 0\.182 \| 0\.18\d\d \| Within 0\.003 \|/,
  )
  expect(readFileSync(join(project, 'replication-quick.html'), 'utf8').match(/<svg /g)).toHaveLength(8)
  expect(readdirSync(join(project, 'runs'))).toHaveLength(runs.length)
  expect(filesIn(join(project, 'runs'))).toMatchObject(before)
  expect(JSON.parse(readFileSync(join(project, 'project.json'), 'utf8')).figures).toHaveLength(1)
})
