import { spawnSync } from 'node:child_process'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { measureFit } from './fit.mjs'
import { measure } from './measure.mjs'

const capacity = { task: { kind: 'capacity' } }
const lorenz = { task: { kind: 'lorenz' } }
const mackeyGlass = { task: { kind: 'mackey-glass' } }
const sweep = [
  { parameter: 'device.a1', from: 0, to: 1, steps: 21 },
  { parameter: 'device.b1', from: -0.5, to: 0.5, steps: 21 },
]
const capacityMap = { ...capacity, sweep }

const work = [
  ['Capacity, one point', capacity, 2000, 'capacity'],
  ['Lorenz, one point', lorenz, 400, 'lorenz'],
  ['Mackey-Glass, one point', mackeyGlass, 400, 'mackey-glass'],
  ['Lorenz with noise 0.1', { ...lorenz, device: { thresholdNoise: 0.1 } }, 100, 'noise'],
  ['Capacity map, 21 × 21', capacityMap, 200, 'capacity'],
  ['Lorenz map', { ...lorenz, sweep }, 80, 'lorenz'],
  ['Mackey-Glass map', { ...mackeyGlass, sweep }, 40, 'mackey-glass'],
]

const peerRun = spawnSync('python3', [fileURLToPath(new URL('peer/peer', import.meta.url))])
const peer = peerRun.status === 0 ? JSON.parse(peerRun.stdout) : undefined
if (!peer) console.log('The peer needs Python 3, NumPy, SciPy and gcc, so only our side is shown.')
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`)

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)
row('Work', 'Hysteresis Lab (ms)', 'Peer (ms)', 'Ratio', 'Worker peak (MB)')
row(...Array(5).fill('---'))
const results = new Map()
for (const [name, study, masks, peerCase] of work) {
  const result = await measure(study, masks)
  const ours = result.perMask / (study.sweep ? 21 * 21 : 1)
  const beside = peer ? [peer[peerCase], `${(peer[peerCase] / ours).toFixed(1)}×`] : ['–', '–']
  row(name, ours.toPrecision(3), ...beside, result.megabytes ? result.megabytes.toFixed(0) : '–')
  results.set(study, result)
}

const firstScores = results.get(capacityMap).firstScores / 1000
console.log(`\nFirst whole capacity map on disk, from launch: ${firstScores.toFixed(2)} s`)
const longer = await measure({ ...lorenz, split: { train: 100_000 } }, 100)
console.log(
  `Lorenz, ten times the training length: ${(longer.perMask / results.get(lorenz).perMask).toFixed(1)}× the time`,
)
const wide = await measure({ ...lorenz, input: { maskLength: 1000 } }, 5)
console.log(
  `Lorenz, M = 1,000: ${wide.perMask.toFixed(0)} ms per mask, worker peak ${wide.megabytes.toFixed(0)} MB`,
)

for (const [name, study, masks] of [
  ['Lorenz', lorenz, 1500],
  ['Lorenz map', { ...lorenz, sweep }, 200],
]) {
  const rate = async (workers) => 1 / (await measure(study, masks, { oneCore: false, workers })).perMask
  const [one, two] = [await rate(1), await rate(2)]
  console.log(`${name}, two workers against one: ${(two / one).toFixed(2)}×`)
}

console.log(`Fitting and comparing every model on 100,000 readings: ${measureFit().toFixed(1)} s`)
