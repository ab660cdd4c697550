// With words as arguments, only the rows whose names hold one of them are measured.
import { existsSync, readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { measureFit } from './fit.mjs'
import { measure, measurePeer, medianOfRounds } from './measure.mjs'
import { largeFiles, measureReading } from './reading.mjs'
import { direct, lorenz, structured, sweep } from './studies.mjs'

const words = process.argv.slice(2)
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
row(
  'Work',
  'Peer (ms)',
  'Ours (ms)',
  'Ratio',
  'No accelerator (ms)',
  'Ratio',
  '10× the training',
  'Worker (MB)',
)
row(...Array(8).fill('---'))
for (const work of [...direct, ...structured].filter(isWanted)) {
  const { name, study, masks } = work
  const points = study.sweep ? 21 * 21 : 1
  const found = await medianOfRounds(async () => {
    const peer = work.peer && measurePeer(work.peer)
    const usual = await measure(study, masks)
    const plain = direct.includes(work) && (await measure(study, masks / 2, { accelerator: 'off' }))
    const long =
      !study.sweep && (await measure({ ...study, split: { train: 100_000 } }, Math.ceil(masks / 8)))
    return {
      peer,
      ours: usual.perMask / points,
      plain: plain.perMask,
      growth: long.perMask / usual.perMask,
      megabytes: Math.max(usual.megabytes, long.megabytes ?? 0),
    }
  })
  const { peer, ours, plain, growth, megabytes } = found
  const timed = [ours, plain].flatMap((time) => [shown(time), shown(peer / time, '×')])
  row(name, shown(peer), ...timed, shown(growth, '×'), shown(megabytes))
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
