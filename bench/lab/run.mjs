// Holds predicted scores against the truth. docs/predictions.md explains the table that it prints.
// Numbers among the arguments are seeds, 1 to 3 by default. With words, only the cases whose names hold one are run.
import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads'
import { resolveStudy, runStudy, summarise } from 'hysteresis-lab'
import { cases, isKnowable, ROW_DURATION, setUpExperiment, SPLIT, tasks } from './experiment.mjs'

const hyslab = fileURLToPath(new URL('../../bin/hyslab.js', import.meta.url))

/** The study that `hyslab loop` writes for these files, or nothing if it refuses them. */
async function writeStudy(files) {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-lab-'))
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes)
  const words = [hyslab, 'loop', ...Object.keys(files), '--out', 'study.json']
  const study = await promisify(execFile)(process.execPath, words, { cwd: folder }).then(
    () => JSON.parse(readFileSync(join(folder, 'study.json'), 'utf8')),
    () => undefined,
  )
  await rm(folder, { recursive: true })
  return study
}

async function runCase({ name, seed }) {
  const experiment = setUpExperiment(name, seed)
  const files = Object.fromEntries(experiment.files.map((text, f) => [`sweeps${f}.csv`, Buffer.from(text)]))
  const written = await writeStudy(files)
  if (!written) return { name, seed, scores: [] }
  const device = { ...resolveStudy(written, files).device, beyondRange: 'hold' }
  const scores = Object.entries(tasks).map(([metric, { task }]) => {
    const { mask, gain, truth } = experiment.scoreTruly(metric)
    const input = { mask, gain, offset: 0, stepDuration: ROW_DURATION }
    const study = {
      task,
      device,
      input,
      readout: written.readout,
      split: SPLIT,
      realisations: 1,
      measures: ['range'],
    }
    const rows = summarise(runStudy(study, files))
    const [predicted, low, high] = ['', 'low:', 'high:'].map(
      (end) => rows.find((row) => row.metric === end + metric).median,
    )
    return { metric, predicted, low, high, truth }
  })
  return { name, seed, model: device.model, noise: written.readout.noise / experiment.noise, scores }
}

/** As a share of the true score. Memory is a share already, and may be 0. */
const shareOf = (difference, { metric, truth }) => Math.abs(difference) / (metric === 'MC1' ? 1 : truth)
const missOf = (score) => shareOf(score.predicted - score.truth, score)
const widthOf = (score) => shareOf(score.high - score.low, score)
/** The product draws other inputs and other noise, which moves a score by up to about this share. */
const CHANCE = 0.05
const isHeld = (score) =>
  shareOf(Math.max(0, score.low - score.truth, score.truth - score.high), score) <= CHANCE

function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

const row = (...cells) =>
  console.log(
    `| ${cells.map((cell) => (typeof cell === 'number' ? +cell.toPrecision(2) : cell)).join(' | ')} |`,
  )

function printTable(results) {
  const hasSteps = ({ name }) => /random|probe/.test(name)
  const isMajorLoop = ({ name }) => /major|from-zero|endurance|8-bit/.test(name)
  const groups = {
    All: results,
    Knowable: results.filter(({ name }) => isKnowable(name)),
    'Major loops': results.filter(isMajorLoop),
    'Minor loops too': results.filter((own) => !isMajorLoop(own) && !hasSteps(own)),
    Steps: results.filter(hasSteps),
  }
  const titles = [
    'Cases',
    'Count',
    'Refused',
    'Noise within a quarter',
    'Median miss',
    'Worst miss',
    'Ranges that hold',
    'Median width',
  ]
  row(...titles)
  row(...titles.map(() => '---'))
  for (const [title, own] of Object.entries(groups).filter(([, { length }]) => length > 0)) {
    const scores = own.flatMap((result) => result.scores)
    row(
      title,
      String(own.length),
      String(own.filter(({ model }) => !model).length),
      own.filter(({ noise }) => noise >= 0.8 && noise <= 1.25).length / own.length,
      median(scores.map(missOf)),
      Math.max(...scores.map(missOf)),
      scores.filter(isHeld).length / (own.length * Object.keys(tasks).length),
      median(scores.map(widthOf)),
    )
  }
}

function printCase({ name, seed, model = 'refused', noise, scores }) {
  const shown = (value) => +value.toPrecision(3)
  const cells = scores.map(
    (score) =>
      `${shown(score.predicted)} (${shown(score.low)} to ${shown(score.high)}), truly ${shown(score.truth)}${isHeld(score) ? '' : ' !'}`,
  )
  row(name, String(seed), model, noise ?? '', ...cells)
}

if (isMainThread) {
  const words = process.argv.slice(2)
  const [seeds, names] = [words.filter(Number), words.filter((word) => !Number(word))]
  const wanted = cases.filter((name) => names.length === 0 || names.some((word) => name.includes(word)))
  const waiting = (seeds.length > 0 ? seeds : [1, 2, 3]).flatMap((seed) =>
    wanted.map((name) => ({ name, seed })),
  )
  const results = []
  async function work() {
    for (let next; (next = waiting.shift());) {
      const worker = new Worker(new URL(import.meta.url), { workerData: next })
      results.push(
        await new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject)),
      )
      printCase(results.at(-1))
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
  console.log()
  printTable(results)
} else parentPort.postMessage(await runCase(workerData))
