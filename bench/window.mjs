// How long the window keeps the user waiting: for fig4, for the example device's page, and for 200 MB of text.
import { join } from 'node:path'
import { runPreset, withApp } from '../scripts/drive-app.mjs'
import { largeFiles, writeLargeFile } from './reading.mjs'

await withApp(async (page) => {
  await page.evaluate(() => {
    const waits = (globalThis.waits = { 'Between frames': [], 'For an answer of the main process': [] })
    const [frames, answers] = Object.values(waits)
    const frame = (last) =>
      globalThis.requestAnimationFrame((now) => {
        frames.push(now - last)
        frame(now)
      })
    frame(performance.now())
    setInterval(async () => {
      const asked = performance.now()
      await globalThis.hyslab.call('checkStudy', { draft: { task: { kind: 'capacity' } } })
      answers.push(performance.now() - asked)
    }, 100)
  })
  const start = performance.now()
  await runPreset(page, 'fig4')
  console.log(
    `fig4, from the click to the finished figure: ${((performance.now() - start) / 1000).toFixed(1)} s`,
  )
  for (const [name, times] of Object.entries(await page.evaluate(() => globalThis.waits))) {
    const sorted = times.sort((a, b) => a - b).map(Math.round)
    console.log(`${name}: median ${sorted[sorted.length >> 1]} ms, longest ${sorted.at(-1)} ms`)
  }
})

await withApp(async (page) => {
  await page.getByRole('button', { name: /^example/ }).click()
  await page.getByText('Model: Preisach').first().waitFor()
  await page.getByRole('button', { name: 'Run 4 studies' }).click()
  const start = performance.now()
  const answers = page.getByRole('table', { name: 'Answers' })
  const secondsUntil = (shown) => shown.waitFor().then(() => ((performance.now() - start) / 1000).toFixed(1))
  const first = await secondsUntil(answers.locator('td strong', { hasText: /\d/ }).first())
  const last = await secondsUntil(answers.getByText('plausible:').nth(3))
  console.log(
    `The example device's page, from the click to a first score: ${first} s. To the last range: ${last} s`,
  )
})

for (const { name, line } of largeFiles)
  await withApp(async (page, scratch) => {
    const file = join(scratch, 'large.csv')
    writeLargeFile(file, line)
    const press = (label) => page.getByRole('button', { name: label, exact: true }).click()
    async function secondsUntil(act, wait) {
      const start = performance.now()
      await act()
      await wait()
      return ((performance.now() - start) / 1000).toFixed(1)
    }
    async function choose() {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Import…')])
      await chooser.setFiles(file)
    }
    const bar = page.getByRole('progressbar')
    const read = await secondsUntil(choose, () => page.getByText('Along the file').waitFor())
    await press('Cancel')
    await secondsUntil(choose, () => bar.waitFor())
    const cancelled = await secondsUntil(
      () => press('Cancel'),
      () => bar.waitFor({ state: 'hidden' }),
    )
    console.log(`${name}, from choosing the file to its columns: ${read} s. Cancel: ${cancelled} s`)
  })
