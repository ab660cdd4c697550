import { mkdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { runStudy, summaryCsv } from '../../src/library'
import { between, draws, lagged, nmseOf, noisy, ridgeOutputs } from '../core/own-recordings'
import { csvRows } from './hyslab'
import { InProcessSandbox } from './in-process'

const u = draws(1, 160)
const scoresIn = (csv) => Object.fromEntries(csvRows(csv).map(({ metric, median }) => [metric, median]))
/** Three lines of a spectrum, each about a level of its own. */
const lines = [0, 1, 2].map((delay) =>
  noisy(lagged(u, delay), 5 + delay, 0.3).map((value) => 10 * delay + value),
)
const spectrum = (values, more = '') =>
  [`${more && 'ScanID,'}Frequency,Signal`, ...values.map((value, f) => `${more}${1 + f / 10},${value}`)].join(
    '\n',
  )

function withScans() {
  const box = new InProcessSandbox()
  mkdirSync(box.path('run'))
  u.forEach((_, k) => box.write(`run/scan_${k + 1}_${50 - k}mT.txt`, spectrum(lines.map((line) => line[k]))))
  // With one more column, so that only its name finds the signal.
  box.write('dark.txt', spectrum([0, 10, 20], '7,'))
  box.write('input.txt', u.join('\n'))
  return box
}

test('a file for each sample scores as its matrix does, less its background and over its range', async () => {
  const box = withScans()
  const study = {
    task: { kind: 'series', file: 'input.txt', horizon: 0, rescale: 'none', error: 'nmse' },
    device: { kind: 'recorded', file: 'run/scan_*.txt', background: 'dark.txt', scale: 'range' },
    readout: { ridge: 1 },
    split: { buffer: 0, train: 100, test: 60 },
  }
  const csv = await box.succeed('run', box.write('study.json', study), '--project', 'p')
  const bare = lines.map((line, f) => line.map((value) => value - 10 * f))
  const trained = bare.flatMap((line) => line.slice(0, 100))
  const scaled = bare.map((line) =>
    line.map((value) => value / (Math.max(...trained) - Math.min(...trained))),
  )
  const outputs = ridgeOutputs(scaled, u, between(0, 100), between(100, 160), 1)
  expect(scoresIn(csv)['nmse:column1']).toBeCloseTo(nmseOf(outputs, u.slice(100)), 10)
  expect(await box.succeed('run', 'p', '--run', box.record('p').id)).toBe(csv)
  const names = ['dark.txt', 'input.txt', ...u.map((_, k) => `run/scan_${k + 1}_${50 - k}mT.txt`)]
  expect(summaryCsv(runStudy(study, Object.fromEntries(names.map((name) => [name, box.read(name)]))))).toBe(
    csv,
  )
})

test('hyslab score needs no study for an input of your own, and can write the one that it used', async () => {
  const box = withScans()
  mkdirSync(box.path('paper'))
  const { stdout, stderr } = await box.hyslab(
    'score',
    'run',
    '--input-file',
    'input.txt',
    '--save-study',
    'paper/s.json',
  )
  expect(stderr).toMatch(
    /^Total memory capacity: 1\.8\d+ ± 0\.0\d+ \(standard error\)\. The input alone: 0\./,
  )
  // Each of two lines has 0.3² as much noise as signal.
  expect(scoresIn(stdout).MCsum).toBeCloseTo(2 / 1.09, 1)
  expect(await box.succeed('run', 'paper/s.json')).toBe(stdout)
})

test('files that do not pair up with the input are warned of or refused', async () => {
  const box = withScans()
  const score = async (...flags) =>
    (await box.hyslab('score', 'run', '--input-file', 'input.txt', ...flags)).stderr
  // As many as the files have rows, which must not make runs of them.
  box.write('input.txt', [...u, ...draws(2, 320)].join('\n'))
  expect(await score()).toMatch(
    /input.txt has 480 inputs, and the recording has 160 samples[^]*capacity: 1\.8/,
  )
  box.write('input.txt', u.join('\n'))
  box.write('short.txt', spectrum([0, 1]))
  expect(await score('--background', 'short.txt')).toContain('short.txt has 2 rows, and a sample has 3')
  box.write('run/scan_7_44mT.txt', spectrum([0, 1]))
  expect(await score()).toContain('scan_7_44mT.txt has 2 rows, and the others have 3')
})

test('runs in files of their own are pooled, with their inputs beside them or apart', async () => {
  const box = new InProcessSandbox()
  for (const run of [1, 2, 3]) {
    const own = draws(run, 100 + 20 * run)
    const state = noisy(lagged(own, 1), 9 + run, 0.5).map((value) => value + run)
    box.write(`both${run}.csv`, ['input,state', ...own.map((value, k) => `${value},${state[k]}`)].join('\n'))
    box.write(`in${run}.csv`, own.join('\n'))
    // The recorder ran on after the input had ended.
    box.write(`out${run}.csv`, [...state, 0, 0].join('\n'))
  }
  const together = await box.succeed('score', 'both*.csv', '--task', 'memory', '--project', 'p')
  expect(scoresIn(together).MC1).toBeCloseTo(1 / 1.25, 1)
  expect(await box.succeed('score', 'out*.csv', '--input-file', 'in*.csv')).toBe(together)
  const folds = csvRows(await box.succeed('export', 'p', '--table', 'folds', '--out', '-'))
  expect(folds.map(({ MC1 }) => MC1 > 0.7)).toEqual([true, true, true])
  box.write('in.csv', draws(1, 120).join('\n'))
  expect((await box.hyslab('score', 'out*.csv', '--input-file', 'in.csv')).stderr).toContain(
    'runs of one input',
  )
})
