import { execFile, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { TestContext } from 'vitest'
import { root } from '../window/requirements'
import { HYSLAB, lacking } from './hyslab'

/** The path of a Python that the package supports, and that has these modules. */
export function requirePython(context: TestContext, ...modules: string[]): string {
  const needed = ['numpy', ...modules]
  const check = `import sys, importlib.util
assert sys.version_info >= (3, 10) and all(map(importlib.util.find_spec, sys.argv[1:]))
print(sys.executable)`
  for (const name of ['python3', 'python']) {
    const { status, stdout } = spawnSync(name, ['-c', check, ...needed], { encoding: 'utf8' })
    if (status === 0) return stdout.trim()
  }
  return lacking(
    context,
    `No Python for this: put 3.10 or later on PATH, and run "pip install ${needed.join(' ')}".`,
  )
}

/** With the checkout's package and command, unless `env` says otherwise. It must succeed. */
export function runPython(python: string, args: string[], cwd: string, env = {}) {
  const own = { HYSLAB, PYTHONPATH: join(root, 'python'), PYTHONDONTWRITEBYTECODE: '1', PYTHONUTF8: '1' }
  return promisify(execFile)(python, args, { cwd, env: { ...process.env, ...own, ...env } })
}
