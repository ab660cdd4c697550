// With words as arguments, only the rows whose names hold one of them are measured. BASELINE may name the folder of
// another built checkout, which is then timed in the same rounds.
import { existsSync, readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { cpus } from 'node:os'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { measureFit } from './fit.mjs'
import { measure, measurePage, measurePeer, medianOfRounds } from './measure.mjs'
import { largeFiles, measureReading } from './reading.mjs'
import { example, lorenz, sweep, works } from './studies.mjs'

const words = process.argv.slice(2)
const baseline = process.env.BASELINE && resolve(process.env.BASELINE)
const isWanted = ({ name }) => words.length === 0 || words.some((word) => name.includes(word))

function findInstructions() {
  const folder = fileURLToPath(new URL('../out/native/', import.meta.url))
  const [addon] = existsSync(folder) ? readdirSync(folder) : []
  return addon && Object.keys(createRequire(import.meta.url)(folder + addon)).at(-1)
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`)
console.log(`Accelerator: ${findInstructions() ?? 'none'}`)
if (!measurePeer('capacity'))
  console.log('The peer needs Python 3, NumPy, SciPy and gcc, so only our side is shown.')

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)
const shown = (value, unit = '') => (value ? `${Number(value.toPrecision(3))}${unit}` : '–')

console.log()
const hosts = {
  Ours: {},
  'AVX2 alone': { accelerator: 'avx2' },
  'No accelerator': { accelerator: 'off' },
  ...(baseline && { Baseline: { build: baseline } }),
}
const titles = ['Work', 'Peer', ...Object.keys(hosts), '10× the training', 'Worker (MB)']
row(...titles)
row(...titles.map(() => '---'))
for (const work of works.filter(isWanted)) {
  const { name, study, masks } = work
  const points = study.sweep ? 21 * 21 : 1
  const found = await medianOfRounds(async () => {
    const times = { peer: work.peer && measurePeer(work.peer) }
    const runs = {}
    for (const [host, options] of Object.entries(hosts)) {
      // A baseline may not know the study.
      runs[host] = await measure(study, masks, options).catch((error) =>
        options.build ? {} : Promise.reject(error),
      )
      times[host] = runs[host].perMask / points
    }
    const long =
      !study.sweep && (await measure({ ...study, split: { train: 100_000 } }, Math.ceil(masks / 8)))
    return {
      ...times,
      growth: long.perMask / runs.Ours.perMask,
      megabytes: Math.max(runs.Ours.megabytes, long.megabytes ?? 0),
    }
  })
  const { peer, growth, megabytes } = found
  const withRatio = (time) => (time && peer ? `${shown(time)} (${shown(peer / time, '×')})` : shown(time))
  row(
    name,
    shown(peer),
    ...Object.keys(hosts).map((host) => withRatio(found[host])),
    shown(growth, '×'),
    shown(megabytes),
  )
}

if (isWanted({ name: 'Page' })) {
  const { ours, before } = await medianOfRounds(async () => ({
    ours: await measurePage(example),
    before: baseline && (await measurePage(example, baseline)),
  }))
  const against = baseline ? `, against ${shown(before)} s (${shown(before / ours, '×')})` : ''
  console.log(`\nThe example device's page: ${shown(ours)} s${against}`)
}

console.log()
row('200 MB of text', 'Rows (millions)', 'NumPy (s)', 'NumPy (MB)', 'Ours (s)', 'Ours (MB)')
row(...Array(6).fill('---'))
for (const file of largeFiles.filter(isWanted)) {
  const { rows, peerSeconds, peerMegabytes, seconds, megabytes } = await measureReading(file)
  row(file.name, ...[rows / 1e6, peerSeconds, peerMegabytes, seconds, megabytes].map((value) => shown(value)))
}

if (words.length === 0) {
  const { firstScores } = await medianOfRounds(() => measure({ task: { kind: 'capacity' }, sweep }, 100))
  console.log(`\nFirst whole capacity map on disk, from launch: ${shown(firstScores / 1000)} s`)
  const wide = await medianOfRounds(() => measure({ ...lorenz, input: { maskLength: 1000 } }, 5))
  console.log(
    `Lorenz, M = 1,000: ${shown(wide.perMask)} ms per mask, worker peak ${shown(wide.megabytes)} MB`,
  )
  const { gain } = await medianOfRounds(async () => {
    const time = async (workers) => (await measure(lorenz, 800, { oneCore: false, workers })).perMask
    return { gain: (await time(1)) / (await time(2)) }
  })
  console.log(`Lorenz, two workers against one: ${shown(gain, '×')}`)
  console.log(`Fitting and comparing every model on 100,000 readings: ${shown(await measureFit())} s`)
}
