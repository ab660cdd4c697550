// Takes known devices through the commands, from the probe to the comparison. docs/recordings.md explains its table.
// Numbers among the arguments are seeds, 1 and 2 by default.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { devices } from './devices.mjs'
import { ROW_DURATION, setUpExperiment } from './experiment.mjs'

const TASKS = { capacity: 'Csum', 'mackey-glass': 'nrmse:x', lorenz: 'nrmse:z' }
const OUTCOMES = { Confirmed: /confirms/, Unsettled: /slightly|too wide to confirm/, Disagrees: /disagrees/ }
const folder = mkdtempSync(join(tmpdir(), 'hyslab-lab-'))
const command = fileURLToPath(new URL('../../bin/hyslab.js', import.meta.url))

function hyslab(words) {
  const outcome = spawnSync(process.execPath, [command, ...words.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  })
  if (outcome.status !== 0) throw new Error(outcome.stderr)
  return outcome
}

function* compareTasks(device, seed) {
  const { measure } = setUpExperiment(`${device}/major`, seed)
  const play = (waveform, recording) => {
    const values = readFileSync(join(folder, waveform), 'utf8').trim().split('\n').map(Number)
    writeFileSync(join(folder, recording), measure(values))
  }
  hyslab('probe --from=-1 --to=1 --format=column --out=probe.txt')
  play('probe.txt', 'probe.csv')
  for (const [task, metric] of Object.entries(TASKS)) {
    hyslab(`loop probe.csv --task=${task} --out=fit.json`)
    const playback = `--points=131072 --format=column --rate=${1 / ROW_DURATION}`
    hyslab(`drive fit.json --best --set=realisations=2 --set=seed=${seed} ${playback} --out=v.txt`)
    play('v.txt', 'v.csv')
    const { stdout, stderr } = hyslab('score v.csv --study=v.study.json')
    const line = stdout.split('\n').find((own) => own.startsWith(`${metric},`))
    const [measured, predicted] = line.split(',').slice(1).map(Number)
    const outcome = Object.keys(OUTCOMES).find((name) => OUTCOMES[name].test(stderr))
    console.error(device, seed, line, outcome)
    yield { outcome, miss: Math.abs(predicted / measured - 1) }
  }
}

const seeds = process.argv.length > 2 ? process.argv.slice(2) : [1, 2]
const rows = Object.keys(devices).map((device) => {
  const results = seeds.flatMap((seed) => [...compareTasks(device, seed)])
  const counts = Object.keys(OUTCOMES).map((name) => results.filter(({ outcome }) => outcome === name).length)
  return [device, ...counts, +Math.max(...results.map(({ miss }) => miss)).toPrecision(2)]
})
const titles = ['Device', ...Object.keys(OUTCOMES), 'Worst miss']
for (const cells of [titles, titles.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`)
await rm(folder, { recursive: true })
