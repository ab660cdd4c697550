import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { chromium } from 'playwright-core'
import { expect, it, onTestFinished } from 'vitest'
import { csvFromCommandLine, hyslab, scratchFolder } from './project-files'
import { requireBrowser } from './requirements'
import { PATIENCE_MS, Workbench } from './workbench'

async function serve(project: string): Promise<string> {
  const server = spawn(process.execPath, [hyslab, 'serve', project], { stdio: ['ignore', 'pipe', 'inherit'] })
  const exit = once(server, 'exit')
  onTestFinished(async () => {
    server.kill()
    await exit
  })
  for await (const line of createInterface(server.stdout)) {
    const address = /http:\S+/.exec(line)
    if (address) return address[0]
  }
  throw new Error('hyslab serve ended without printing its address.')
}

it('in a browser, through hyslab serve, a data file and a preset are run and exported', async (context) => {
  const executablePath = requireBrowser(context)
  const project = join(scratchFolder(), 'Laser')
  const address = await serve(project)
  const browser = await chromium.launch({ executablePath })
  onTestFinished(() => browser.close())
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } })
  const bench = new Workbench(page)
  await page.goto(address)

  await bench.press('New study')
  // The columns must not be offered until they are those of the new file, though an older check is at hand.
  await bench.see('trainings')
  await bench.pick('Task', 'Series from a file')
  const rows = Array.from({ length: 900 }, (_, k) => `${Math.sin(k / 3)},${Math.sin(k / 7) ** 3}`)
  await bench.chooseData('laser.csv', ['pump,<b>light</b>', ...rows])
  await page.getByRole('button', { name: 'laser.csv', exact: true }).waitFor()
  await bench.tick('pump', false, bench.labelled('div', 'Targets'))
  await bench.fill({ Masks: '6', 'Mask length M': '20' })
  await bench.press('Run')
  await bench.finished(6)
  await page.reload()
  await bench.see('NRMSE of <b>light</b>', page.getByTestId('chart'))
  await bench.chart.hover()
  await bench.see(/<b>light<\/b>: [^]*quartiles/, page.getByRole('tooltip'))
  expect(await page.locator('b').count()).toBe(0)
  await bench.screenshot('bars')

  const [download] = await Promise.all([page.waitForEvent('download'), bench.choose('Export', 'Summary')])
  expect(readFileSync(await download.path(), 'utf8')).toBe(csvFromCommandLine(project))

  const names = []
  page.on('download', (file) => names.push(file.suggestedFilename()))
  await bench.choose('Export', 'Summary, with its study')
  await expect
    .poll(() => names, { timeout: PATIENCE_MS })
    .toEqual(['Untitled study.csv', 'Untitled study.study.json'])

  const [figure] = await Promise.all([page.waitForEvent('download'), bench.choose('Export', 'PDF')])
  expect(readFileSync(await figure.path(), 'latin1')).toMatch(/^%PDF/)

  await bench.runPreset('fig4')
  await bench.see('Masks per point')
  await page.getByRole('img', { name: /Capacity C₃ over Offset b₁ and Slope a₁/ }).waitFor()
  await bench.screenshot('map')
  expect(bench.errors).toEqual([])
})
