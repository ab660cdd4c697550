import { exec, execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { onTestFinished, type TestContext } from 'vitest'
import { remove } from '../../src/main/disk'
import { isWindows, lacking, makeTemporaryFolder } from './hyslab'

/** Installing and packaging are slow, and may need the network. */
export const SLOW = { timeout: 600_000 }

export function requireInstallTests(context: TestContext): void {
  if (!process.env.CI) lacking(context, 'Slow, and may need the npm registry: set CI=true to run it.')
}

/** A folder outside the checkout, which goes when the test ends. */
export function outsideFolder(): string {
  const folder = makeTemporaryFolder('hyslab ü ')
  onTestFinished(() => remove(folder))
  return folder
}

/** Standard output of a program that must succeed. It does not inherit what `npm test` says of the checkout. */
export async function outputOf(cwd: string, program: string, ...args: string[]): Promise<string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV$|npm_(package|lifecycle|config_(local_|global_)?prefix))/.test(name),
  )
  const env = { ...Object.fromEntries(inherited), NODE_EXTRA_CA_CERTS: process.env.INSTALL_CA_CERTS }
  // On Windows, npm and the commands that it installs are batch files, which only a shell runs.
  const isBatchFile = isWindows && program !== process.execPath
  const line = [program, ...args].map((word) => (/^[\w-]+$/.test(word) ? word : `"${word}"`)).join(' ')
  const options = { cwd, env }
  return (await (isBatchFile ? promisify(exec)(line, options) : promisify(execFile)(program, args, options)))
    .stdout
}
