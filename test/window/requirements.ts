import { existsSync, readFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { chromium } from 'playwright-core'
import type { TestContext } from 'vitest'
import { lacking } from '../main/hyslab'

export const root = resolve(__dirname, '../..')

/** Chromium refuses to start its sandbox as root. */
export const sandboxArgs = process.getuid?.() === 0 ? ['--no-sandbox'] : []

/** Looks on disk, because importing the `electron` package would start a download. */
export function requireElectron(context: TestContext): string {
  const installed = join(root, 'node_modules/electron')
  const pathFile = join(installed, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8').trim() : 'electron'
  const executable = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(installed, 'dist'), name)
  if (!existsSync(executable))
    lacking(
      context,
      'No Electron: run "npx electron --version" to download it, or set ELECTRON_OVERRIDE_DIST_PATH.',
    )
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    lacking(context, 'No display: run "xvfb-run -a npm test".')
  return executable
}

export function requireBrowser(context: TestContext): string {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  return (
    [...onPath, chromium.executablePath()].find((path) => existsSync(path)) ??
    lacking(context, 'No browser: put chromium on PATH, or run "npx playwright-core install chromium".')
  )
}
