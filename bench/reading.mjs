// Times `hyslab inspect` on text files of about 200 MB, start-up included, beside NumPy's loadtxt.
import { spawnSync } from 'node:child_process'
import { appendFileSync, mkdtempSync, statSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { medianOfRounds } from './measure.mjs'

const hyslab = fileURLToPath(new URL('../bin/hyslab.js', import.meta.url))
const BYTES = 200e6
const ROWS_AT_ONCE = 100_000

const noise = (k) => Math.sin(k * k)

export const largeFiles = [
  {
    name: 'Reading four columns',
    line: (k) =>
      `${(k / 1000).toFixed(3)},${Math.sin(k / 500).toFixed(7)},${noise(k).toFixed(7)},${(noise(k + 0.5) / 1000).toExponential(6)}`,
  },
  { name: 'Reading one column', line: (k) => `${Math.round(1000 + 999 * noise(k))}` },
  {
    name: 'Reading 19 digits',
    line: (k) => [k / 1000, Math.sin(k / 500), noise(k)].map((x) => x.toExponential(18)).join(),
  },
]

/** Gives the number of rows. */
export function writeLargeFile(file, line) {
  writeFileSync(file, '')
  let rows = 0
  for (; statSync(file).size < BYTES; rows += ROWS_AT_ONCE)
    appendFileSync(file, Array.from({ length: ROWS_AT_ONCE }, (_, k) => `${line(rows + k)}\n`).join(''))
  return rows
}

/** Each command prints its own peak memory, in kB, as the last word of its output. */
function timeCommand([command, ...words]) {
  const start = performance.now()
  const { status, stdout } = spawnSync(command, words, { encoding: 'utf8' })
  if (status !== 0) return [NaN, NaN]
  return [(performance.now() - start) / 1000, Number(stdout.trim().split(/\s/).at(-1)) / 1000]
}

export async function measureReading({ line }) {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-bench-'))
  const [file, hook] = [join(folder, 'large.csv'), join(folder, 'peak.cjs')]
  const rows = writeLargeFile(file, line)
  writeFileSync(hook, "process.on('exit', () => console.log(process.resourceUsage().maxRSS))")
  const script =
    "import numpy, resource, sys; numpy.loadtxt(sys.argv[1], delimiter=','); print(resource.getrusage(0).ru_maxrss)"
  const found = await medianOfRounds(() => {
    const [peerSeconds, peerMegabytes] = timeCommand(['python3', '-c', script, file])
    const [seconds, megabytes] = timeCommand([process.execPath, '--require', hook, hyslab, 'inspect', file])
    if (Number.isNaN(seconds)) throw new Error('hyslab inspect failed on a large file.')
    return { peerSeconds, peerMegabytes, seconds, megabytes }
  })
  await rm(folder, { recursive: true })
  return { rows, ...found }
}
