// Installs and builds whatever is missing or stale, so that one command works on a fresh clone.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

function fail(message) {
  console.error(message)
  process.exit(1)
}

function npm(command) {
  console.error(`Setting up: npm ${command}`)
  // npm is a batch file on Windows, hence the shell. Its output is no part of ours, hence standard error.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) fail(`"npm ${command}" failed. Mend the cause shown above, then try again.`)
}

function filesIn(path) {
  if (!statSync(path).isDirectory()) return path.endsWith('.generated.ts') ? [] : [path]
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)))
}

function isInstalled() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'))
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    const manifest = join(folder, 'package.json')
    if (!folder || optional) return true
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version
  })
}

/** Contents rather than times, which a checkout or a copy changes. */
function sourceHash() {
  const sources = [
    'src',
    'resources',
    'docs',
    'README.md',
    'scripts',
    'package.json',
    'package-lock.json',
    'electron.vite.config.ts',
  ]
  const hash = createHash('sha256')
  for (const file of sources.flatMap(filesIn).sort()) hash.update(file).update(readFileSync(file))
  return hash.digest('hex')
}

const [major, minor] = process.versions.node.split('.').map(Number)
// The build tools and Electron's installer load ES modules with `require`, which the releases in between cannot do.
if (!(major === 20 ? minor >= 19 : major === 22 ? minor >= 12 : major > 22))
  fail(
    `Hysteresis Lab needs Node 22.12 or later, or Node 20 from 20.19, and this is ${process.version}. Get it from nodejs.org.`,
  )

// Each WebAssembly memory of the build tools reserves some 10 GB of addresses, which "ulimit -v" may forbid.
try {
  Array.from({ length: 4 }, () => new WebAssembly.Memory({ initial: 1 }))
} catch {
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --disable-wasm-trap-handler`
}

if (!process.argv.includes('--installed') && !isInstalled())
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error')

// The quick tests run from the source, so they need the packages but no build.
if (process.argv.includes('--no-build')) process.exit()

const stamp = 'out/source-hash'
const hash = sourceHash()
const products = [stamp, 'out/main/cli.js', 'src/core/base/kernels/kernels.generated.ts']
if (!products.every(existsSync) || readFileSync(stamp, 'utf8') !== hash) {
  npm('run --silent build')
  writeFileSync(stamp, hash)
}
