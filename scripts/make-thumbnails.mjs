// Makes the gallery's thumbnails: every preset is run in full, and its main plot is exported small.
// The runs stay in a project, by default a temporary one. Name a folder to keep them for the next time.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { decode, encode } from 'fast-png'
import { hyslab, root } from './command.mjs'

const [WIDTH_MM, HEIGHT_MM, DPI] = [64, 40, 180]
const kept = process.argv[2]
const scratch = kept ?? mkdtempSync(join(tmpdir(), 'hyslab-'))
const project = join(scratch, 'project')
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))

function findRun(name) {
  const ids = existsSync(join(project, 'runs')) ? readdirSync(join(project, 'runs')) : []
  return ids.find((id) => {
    const { study, state } = readJson(project, 'runs', id, 'run.json')
    return study.name === name && state === 'finished'
  })
}

function runOnce(name, ...source) {
  if (!findRun(name)) hyslab('run', ...source, '--project', project)
  return findRun(name)
}

/** Of a figure with several `rows` of plots, keeps the first. */
function makeThumbnail(id, flags, { rows = 1, ...figure } = {}) {
  const file = join(root, 'resources/thumbnails', `${id}.png`)
  const settings = {
    width: WIDTH_MM,
    height: rows * HEIGHT_MM,
    fontSize: 7,
    legend: 'none',
    columns: 1,
    ...figure,
  }
  const changes = Object.entries(settings).flatMap(([key, value]) => [
    '--set',
    `figure.${key}=${JSON.stringify(value)}`,
  ])
  hyslab('export', project, ...flags, '--out', file, '--dpi', String(DPI), ...changes)
  // Encoding it again also drops the metadata, which the window has no use for.
  const { width, height: whole, data, channels } = decode(readFileSync(file))
  const height = Math.floor(whole / rows)
  writeFileSync(
    file,
    encode(
      { width, height, data: data.subarray(0, width * height * channels), channels },
      { zlib: { level: 9 } },
    ),
  )
}

mkdirSync(join(root, 'resources/thumbnails'), { recursive: true })
const presets = createRequire(import.meta.url)('hysteresis-lab').presets()
const runs = Object.fromEntries(presets.map(({ id, study }) => [id, runOnce(study.name, id)]))
for (const [id, run] of Object.entries(runs)) makeThumbnail(id, ['--runs', run])
const untitled = { 'nrmse:z': '', 'nrmse:x': '' }
makeThumbnail('fig5', ['--runs', `${runs.fig5a},${runs.fig5b}`], {
  columns: 2,
  fontSize: 4,
  panelTitles: untitled,
})
makeThumbnail('fig1', ['--run', runs.fig2, '--view', 'device'], { rows: 6 })

const example = join(scratch, 'example.json')
const device = { kind: 'measured', model: 'auto', file: join(root, 'resources/example-measurement.csv') }
writeFileSync(example, JSON.stringify({ task: { kind: 'capacity' }, device, realisations: 1 }))
makeThumbnail('example', ['--run', runOnce('example', example), '--view', 'fit'], { rows: 2 })

const file = join(root, 'resources/example-recording.csv')
const recording = join(scratch, 'recording.json')
writeFileSync(
  recording,
  JSON.stringify({ task: { kind: 'memory', file }, device: { kind: 'recorded', file, scale: 'each' } }),
)
makeThumbnail('recording', ['--run', runOnce('recording', recording)], { onePlot: true })

const labels = join(scratch, 'labels.json')
const task = { kind: 'labels', file: join(root, 'resources/example-labels.csv'), shuffle: true }
writeFileSync(labels, JSON.stringify({ task, input: { gain: 4, maskLength: 50 }, baselines: ['linear'] }))
makeThumbnail('labels', ['--run', runOnce('labels', labels)], { onePlot: true })
if (!kept) await rm(scratch, { recursive: true })
