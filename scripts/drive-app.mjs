import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { root } from './command.mjs'

/** Lends `work` the window of a first start of the built app, a folder that goes afterwards, and the app. */
export async function withApp(work) {
  const scratch = mkdtempSync(join(tmpdir(), 'hyslab-'))
  const args = [
    root,
    `--user-data-dir=${join(scratch, 'app')}`,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ]
  const app = await _electron.launch({ executablePath: createRequire(import.meta.url)('electron'), args })
  try {
    const page = await app.firstWindow()
    page.setDefaultTimeout(600_000)
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1280, 800))
    await page.getByText('Figures of the paper').waitFor()
    return await work(page, scratch, app)
  } finally {
    await app.close()
    await rm(scratch, { recursive: true, force: true })
  }
}

export async function waitForRuns(page, masks) {
  await page.getByText(`Masks per point: ${masks}.`).waitFor()
  await page.getByText('the queue is empty').waitFor()
}

export async function runPreset(page, id) {
  await page.getByRole('button', { name: new RegExp(`^${id} `) }).click()
  await waitForRuns(page, 200)
}
