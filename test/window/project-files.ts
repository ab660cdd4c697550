import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { remove } from '../../src/main/disk'
import { makeTemporaryFolder } from '../main/hyslab'
import { root } from './requirements'

export const hyslab = join(root, 'bin/hyslab.js')

export function scratchFolder(): string {
  const folder = makeTemporaryFolder('hyslab-window-')
  onTestFinished(() => remove(folder))
  return folder
}

/** Content and time of writing, so that rewriting the same bytes shows too. */
export function filesIn(folder: string): Record<string, string> {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) => {
    const stats = statSync(join(folder, name))
    return stats.isFile()
      ? [[name, `${stats.mtimeMs} ${readFileSync(join(folder, name), 'base64')}`] as const]
      : []
  })
  return Object.fromEntries(entries)
}

/** Standard output of a command that must succeed. */
export function runHyslab(...args: string[]): string {
  return execFileSync(process.execPath, [hyslab, ...args], { stdio: 'pipe', encoding: 'utf8' })
}

export function csvFromCommandLine(project: string): string {
  const out = join(scratchFolder(), 'summary.csv')
  runHyslab('export', project, '--out', out)
  return readFileSync(out, 'utf8')
}
