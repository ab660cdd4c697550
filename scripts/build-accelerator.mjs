// Compiles src/native if there is a compiler. The product gives the same numbers without it, so this never
// fails. The argument is the folder of the build, by default `out`.
import { spawnSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import headers from 'node-api-headers'

const beside = (path) => fileURLToPath(new URL(path, import.meta.url))
const [out = beside('../out')] = process.argv.slice(2)
const folder = join(out, 'native')
const addon = join(folder, `accelerator-${process.platform}-${process.arch}.node`)

/** No -march: the addon chooses its instructions when it is loaded. */
function flagsFor(compiler) {
  const flags = [
    '-O3',
    '-ffp-contract=off',
    '-shared',
    '-I',
    headers.include_dir,
    ...['addon', 'avx2', 'avx512'].map((name) => beside(`../src/native/${name}.c`)),
    '-o',
    addon,
  ]
  if (process.platform === 'darwin') return [...flags, '-undefined', 'dynamic_lookup']
  if (process.platform !== 'win32') return [...flags, '-fPIC']
  // On Windows, gcc does not align the stack for wide vectors.
  return compiler.includes('clang') ? flags : [...flags, '-Wa,-muse-unaligned-vector-move']
}

/** Why there is no addon, or nothing if there is one. */
function compile() {
  if (process.arch !== 'x64') return 'it is for x86-64 processors'
  // Without Apple's tools, `cc` is a stub that opens a dialog to install them.
  const hasOnlyStubs = process.platform === 'darwin' && spawnSync('xcode-select', ['-p']).status !== 0
  const compilers = process.env.CC ? [process.env.CC] : hasOnlyStubs ? [] : ['cc', 'gcc', 'clang']
  let cause = 'no C compiler (gcc or clang) was found'
  for (const compiler of compilers) {
    const { error, status, stderr } = spawnSync(compiler, flagsFor(compiler), { encoding: 'utf8' })
    if (status === 0) return undefined
    if (!error) cause = `${compiler} failed (${/.*error.*/.exec(stderr)?.[0] ?? `exit code ${status}`})`
  }
  return cause
}

/** A compiler that we have not tried might change a rounding. */
function compareWithWebAssembly() {
  const [plain, ...others] = ['off', 'avx2', ''].map((wish) => {
    const env = { ...process.env, HYSLAB_ACCELERATOR: wish }
    return spawnSync(process.execPath, [beside('probe-scores.mjs'), out], { env, encoding: 'utf8' }).stdout
  })
  return plain && others.every((scores) => scores === plain)
    ? undefined
    : 'as compiled here it does not give the bits of WebAssembly'
}

await rm(folder, { recursive: true, force: true })
mkdirSync(folder, { recursive: true })
const cause = compile() ?? compareWithWebAssembly()
if (cause) {
  await rm(addon, { force: true })
  console.error(`Going on without the accelerator, since ${cause}. The results are the same.`)
}
