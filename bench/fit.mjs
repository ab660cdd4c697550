// Times `hyslab loop` on 100,000 readings of nested loops at several rates, reading and start-up included.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const hyslab = fileURLToPath(new URL('../bin/hyslab.js', import.meta.url))
const READINGS = 100_000
const RADII = Array.from({ length: 30 }, (_, i) => i / 50)

/** Play operators behind a lag of three readings, under a sine whose amplitude swells and fades. */
function makeRows() {
  const states = RADII.map(() => 0)
  let felt = 0
  return Array.from({ length: READINGS }, (_, k) => {
    const drive = Math.sin(k / 80) * (0.55 + 0.45 * Math.cos(k / 2500))
    felt += (drive - felt) * (1 - Math.exp(-1 / 3))
    RADII.forEach((radius, r) => (states[r] = Math.min(Math.max(states[r], felt - radius), felt + radius)))
    const response = states.reduce((sum, state) => sum + Math.tanh(3 * state), 0) / RADII.length
    return `${k},${drive.toFixed(5)},${(response + 0.002 * Math.sin(k * k)).toFixed(5)}`
  })
}

/** The median of three, in seconds. */
export async function measureFit() {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-bench-'))
  const file = join(folder, 'loops.csv')
  writeFileSync(file, ['time,drive,response', ...makeRows()].join('\n'))
  const times = [0, 1, 2].map(() => {
    const start = performance.now()
    const { status, stderr } = spawnSync(process.execPath, [hyslab, 'loop', file])
    if (status !== 0) throw new Error(`hyslab loop ended with code ${status}: ${stderr}`)
    return (performance.now() - start) / 1000
  })
  await rm(folder, { recursive: true })
  return times.sort((a, b) => a - b)[1]
}
