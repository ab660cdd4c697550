import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { onTestFinished, type TestContext } from 'vitest'
import { lacking } from './hyslab'

/** Installing and packaging are slow, and may need the network. */
export const SLOW = { timeout: 600_000 }

export function requireInstallTests(context: TestContext): void {
  if (!process.env.CI) lacking(context, 'Slow, and may need the npm registry: set CI=true to run it.')
}

/** A folder outside the checkout, which goes when the test ends. */
export function outsideFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab ü '))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
  return folder
}

/** Standard output of a program that must succeed. It does not inherit what `npm test` says of the checkout. */
export async function outputOf(cwd: string, program: string, ...args: string[]): Promise<string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV$|npm_(package|lifecycle|config_(local_|global_)?prefix))/.test(name),
  )
  const env = { ...Object.fromEntries(inherited), NODE_EXTRA_CA_CERTS: process.env.INSTALL_CA_CERTS }
  return (await promisify(execFile)(program, args, { cwd, env })).stdout
}
