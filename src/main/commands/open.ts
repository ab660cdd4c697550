import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { distance } from 'fastest-levenshtein'
import { InputError, likeliestWord } from '../../core/base'
import { buildPaths } from '../build-paths'
import { OPENED_MESSAGE } from '../desktop/opened-message'
import { isZipFile } from '../project/entries'
import { Project } from '../project/project'
import { findElectron } from './find-electron'
import { host } from './host'
import { serveCommand } from './serve'
import { tell, warnOfProject } from './tell'

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY)
}

/** Resolves when the app ends: with the reason if it never got as far as a window. */
function launch(electron: string, folder?: string): Promise<string | undefined> {
  // Chromium's sandbox refuses to run as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const child = spawn(electron, [...flags, buildPaths.app, ...(folder ? [resolve(folder)] : [])], {
    // Some editors' terminals set this, and it turns Electron into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let [hasOpened, complaints] = [false, '']
  child.stdout.on('data', (text) => {
    if (!String(text).includes(OPENED_MESSAGE)) return
    hasOpened = true
    tell(OPENED_MESSAGE)
  })
  child.stderr.on('data', (text) => (complaints = (complaints + text).slice(-2000)))
  const stop = () => child.kill()
  process.on('SIGINT', stop).on('SIGTERM', stop)
  return new Promise<string | undefined>((done, fail) => {
    child.on('error', (error) => done(`Electron could not start (${error.message}).`))
    child.on('close', (code, signal) => {
      const lastLine = complaints.trim().split('\n').at(-1)
      const cause = lastLine?.replace(/^\[.*?\] */, '') || signal || `exit code ${code}`
      if (code === 0 || child.killed) done(undefined)
      else if (hasOpened)
        fail(new Error(`The app stopped unexpectedly (${cause}). Saved results are intact.`))
      else done(`Electron could not start (${cause}).`)
    })
  }).finally(() => process.off('SIGINT', stop).off('SIGTERM', stop))
}

/** Without this, a mistyped command would quietly become a new project. */
function refuseMistypedCommand(word: string, commands: string[]): void {
  const nearest = likeliestWord(word, commands)
  if (!existsSync(word) && /^[a-z]+$/.test(word) && distance(word, nearest) <= 2)
    throw new InputError(
      `Unknown command "${word}". Did you mean "${nearest}"? For a new project, write ./${word}.`,
    )
}

async function openWindow(folder?: string): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display.'
  const electron = await findElectron(buildPaths.app)
  return 'path' in electron ? launch(electron.path, folder) : electron.obstacle
}

export async function openCommand(folder: string | undefined, commands: string[]): Promise<void> {
  if (!host.isNode) throw new InputError('Name a command, such as "run". For the window, leave out --hyslab.')
  const isZip = folder !== undefined && isZipFile(folder)
  if (folder && !isZip) {
    refuseMistypedCommand(folder, commands)
    // A bad folder is better reported here, on the terminal.
    Project.openOrCreate(folder, warnOfProject)
  }
  const obstacle = await openWindow(folder)
  if (!obstacle) return
  if (isZip)
    throw new InputError(`${obstacle} Only the app opens zip files. Unpack ${folder}, and name its folder.`)
  tell(`${obstacle} The interface is served to your browser instead.`)
  await serveCommand(folder)
}
