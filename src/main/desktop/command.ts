// `APP --hyslab -- WORDS` does what `hyslab WORDS` does, with no window, for a computer that has the app but no Node.
import { createReadStream } from 'node:fs'
import { app } from 'electron'
import { host } from '../commands/host'
import { startUtilityWorker } from './utility-worker'

/** Nothing for an ordinary start. The `--` keeps Chromium from taking the words for its own. */
export function commandWords(): string[] | undefined {
  const flag = process.argv.indexOf('--hyslab')
  return flag < 0 ? undefined : process.argv.slice(process.argv[flag + 1] === '--' ? flag + 2 : flag + 1)
}

const flushed = (stream: NodeJS.WriteStream) => new Promise((done) => stream.write('', done))

export async function runCommand(words: string[]): Promise<void> {
  app.disableHardwareAcceleration()
  app.dock?.hide()
  // Node's own workers would need Electron to act as Node, which a package has turned off.
  host.workers = () => startUtilityWorker
  // On Windows, Electron's `process.stdin` is always empty.
  host.standardInput = () => createReadStream('', { fd: 0 })
  host.isNode = false
  const [{ runAsProcess }] = await Promise.all([import('../commands/run-program'), app.whenReady()])
  await runAsProcess(words)
  await Promise.all([process.stdout, process.stderr].map(flushed))
  app.exit(Number(process.exitCode))
}
