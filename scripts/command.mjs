import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs the built command, and shows only its messages. */
export function hyslab(...args) {
  execFileSync(process.execPath, [join(root, 'bin/hyslab.js'), ...args], {
    stdio: ['ignore', 'ignore', 'inherit'],
  })
}
