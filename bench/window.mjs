// How long the window and the main process keep the user waiting while fig4 runs and draws.
import { runPreset, withApp } from '../scripts/drive-app.mjs'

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
