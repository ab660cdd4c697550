import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { startApp, withNewStudy } from './desktop'
import { filesIn, runHyslab, scratchFolder } from './project-files'

it('a figure is styled, kept with the project, and exported as the command exports it', async (context) => {
  const { app, bench, answerDialogs, scratch, project, quit, relaunch } = await withNewStudy(context)
  await bench.pick('Task', 'Lorenz prediction')
  await bench.fill({ Masks: '6', 'Mask length M': '20', Buffer: '100' })
  await bench.press('Sweep Slope a₁')
  await bench.press('Sweep Offset b₁')
  await bench.press('Sweep Seed')
  await bench.press('Run')
  await bench.finished(6)

  await bench.tab('Figure')
  await bench.tick('x', false)
  await bench.tick('y', false)
  await bench.tick('Mark where the branches cross at a threshold')
  await bench.pick('Slice at Seed', 'Seed = 2')
  await bench.pick('Palette', 'Cividis')
  await bench.pick('Journal column', 'One column, Nature (89 mm)')
  const colourBar = bench.page.getByRole('group', { name: 'Colour bar' })
  await bench.tick('Log', true, colourBar)
  await bench.fill({ 'Lower limit': '0' }, colourBar)
  await bench.see('cannot reach zero', colourBar)
  await bench.fill({ Label: 'Fehler ε <i>', 'Lower limit': '0,01' }, colourBar)
  await bench.fill({ 'Figure title': 'Our device', 'Font size (pt)': '7' })
  for (const text of ['Our device', 'Fehler ε <i>', 'at Seed = 2', '|a₁ − a₂| = |b₁|'])
    await bench.see(text, bench.chart)
  expect(await bench.page.getByText('other settings').count()).toBe(0)
  await bench.review('figure-settings')

  for (const format of ['svg', 'png']) {
    const [fromApp, fromCommand] = ['app', 'command'].map((name) => join(scratch, `${name}.${format}`))
    await answerDialogs(fromApp)
    await bench.pick('Figure format', format.toUpperCase())
    await bench.press('Export figure')
    await bench.see(`Exported to ${fromApp}`)
    runHyslab('export', project, '--out', fromCommand)
    expect(readFileSync(fromApp).equals(readFileSync(fromCommand))).toBe(true)
  }
  expect(readFileSync(join(scratch, 'app.svg'), 'utf8')).toMatch(/^<svg width="89mm"[^]*Fehler ε &lt;i&gt;/)

  await bench.press('Copy')
  await bench.see('on the clipboard')
  // 89 mm at 300 dpi.
  expect(await app.evaluate(({ clipboard }) => clipboard.readImage().getSize().width)).toBe(1051)

  await quit()
  const again = await relaunch()
  await again.bench.see('Fehler ε <i>', again.bench.chart)
  expect([...bench.errors, ...again.bench.errors]).toEqual([])
})

it('a clicked cell opens its masks, whose tables sort and export', async (context) => {
  const { bench, answerDialogs, scratch } = await withNewStudy(context)
  await bench.tab('Device')
  await bench.see('Masked input', bench.chart)
  await bench.review('device')
  await bench.fill({ Masks: '30', 'Highest order': '3' })
  await bench.addAxis(0, { From: '1', To: '6', Steps: '6' })
  await bench.addAxis(1, { From: '0', To: '1', Steps: '6' })
  await bench.press('Run')
  await bench.finished(30)
  await bench.review('maps')

  // The first outline is the frame of the first panel.
  const plot = await bench.chart.locator('path[fill="none"][stroke="#222222"][d$="Z"]').first().boundingBox()
  await bench.page.mouse.click(plot.x + (2.5 / 6) * plot.width, plot.y + (1 - 3.5 / 6) * plot.height)
  await bench.see('Spread over the masks', bench.chart)
  const picked = (label) => bench.page.getByLabel(label).locator('option:checked').textContent()
  expect([await picked('Point at Gain G'), await picked('Point at Slope a₁')]).toEqual([
    'Gain G = 3',
    'Slope a₁ = 0.6',
  ])
  await bench.pick('Target', 'Target P3')
  await bench.fill({ Mask: '30' })
  await bench.see('from 0 to 29')

  await bench.fill({ Mask: '0' })
  await bench.press('Show table')
  await bench.press('C3')
  await bench.press('C3')
  const column = async (c) =>
    (await bench.page.locator(`tbody td:nth-child(${c})`).allTextContents()).map(Number)
  await expect
    .poll(async () => (await column(4)).every((value, i, all) => i === 0 || value < all[i - 1]))
    .toBe(true)
  const [[best], [score]] = [await column(1), await column(4)]
  await bench.review('table')
  await bench.press('Show figure')
  await bench.fill({ Mask: String(best) })
  await bench.see(`Capacity C₃ = ${+score.toPrecision(4)}`, bench.chart)
  await bench.review('point')

  await answerDialogs(join(scratch, 'states.csv'))
  await bench.press('State matrix')
  await bench.see('Exported to')
  const lines = readFileSync(join(scratch, 'states.csv'), 'utf8').trim().split('\n')
  expect([lines.length, lines[1].split(',').length]).toEqual([1 + 15_000, 2 + 101])
  expect(bench.errors).toEqual([])
})

it('the paper is replicated and reported, and the command reuses those runs', async (context) => {
  const project = join(scratchFolder(), 'paper')
  const { bench, answerDialogs, scratch, quit } = await startApp(context, [project])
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
  expect(readFileSync(join(scratch, 'report.html'), 'utf8').match(/<svg /g)).toHaveLength(9)
  await bench.page.getByRole('link', { name: /2,000 masks/ }).click()
  await bench.see('Median first-threshold step', bench.chart)
  await bench.review('histogram')
  expect(bench.errors).toEqual([])
  await quit()

  // The command makes the one run that is missing, and then none.
  const runs = readdirSync(join(project, 'runs'))
  const isFig3 = (run) =>
    readFileSync(join(project, 'runs', run, 'run.json'), 'utf8').includes('against mask length')
  rmSync(join(project, 'runs', runs.find(isFig3)), { recursive: true })
  const table = runHyslab('replicate', '--quick', '--project', project)
  expect(table).toMatch(
    /\| holds +\| The linear device's NRMSE on Lorenz z is 0\.182 \| 0\.18\d\d \| Within 0\.003 \|/,
  )
  expect(readFileSync(join(project, 'replication-quick.html'), 'utf8').match(/<svg /g)).toHaveLength(9)
  expect(readdirSync(join(project, 'runs'))).toHaveLength(runs.length)
  const before = filesIn(join(project, 'runs'))
  expect(runHyslab('replicate', '--quick', '--project', project)).toBe(table)
  expect(filesIn(join(project, 'runs'))).toEqual(before)
})
