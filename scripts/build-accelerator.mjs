// Compiles src/native/addon.c if there is a compiler. The product gives the same numbers without it, so this never fails.
import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import headers from 'node-api-headers'

const source = fileURLToPath(new URL('../src/native/addon.c', import.meta.url))
const [folder = fileURLToPath(new URL('../out/native', import.meta.url))] = process.argv.slice(2)
const addon = join(folder, `accelerator-${process.platform}-${process.arch}.node`)

// No -march: the addon chooses its instructions when it is loaded.
const flags = ['-O3', '-ffp-contract=off', '-shared', '-I', headers.include_dir, source, '-o', addon]
if (process.platform !== 'win32') flags.push('-fPIC')
if (process.platform === 'darwin') flags.push('-undefined', 'dynamic_lookup')

// Without Apple's tools, `cc` is a stub that opens a dialog to install them.
const hasOnlyStubs = process.platform === 'darwin' && spawnSync('xcode-select', ['-p']).status !== 0
const compilers = process.env.CC ? [process.env.CC] : hasOnlyStubs ? [] : ['cc', 'gcc', 'clang']

/** Why there is no addon, or nothing if there is one. */
function compile() {
  if (process.arch !== 'x64') return 'it is for x86-64 processors'
  let cause = 'no C compiler (gcc or clang) was found'
  for (const compiler of compilers) {
    const { error, status, stderr } = spawnSync(compiler, flags, { encoding: 'utf8' })
    if (status === 0) return undefined
    if (!error) cause = `${compiler} failed (${/.*error.*/.exec(stderr)?.[0] ?? `exit code ${status}`})`
  }
  return cause
}

rmSync(addon, { force: true })
mkdirSync(folder, { recursive: true })
const cause = compile()
if (cause) console.error(`Going on without the accelerator, since ${cause}. The results are the same.`)
