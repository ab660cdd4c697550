// Times the built `hyslab run` from outside, with results saved, as a user would meet it.
import { spawn, spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const here = fileURLToPath(new URL('..', import.meta.url))
const commandOf = (build) => [process.execPath, join(build, 'bin/hyslab.js')]
const REPEATS = 5

const pinned = (command) => (process.platform === 'linux' ? ['taskset', '-c', '0', ...command] : command)

/** Peak resident memory of a process's children, in MB. Only Linux tells. */
function workerMegabytes(pid) {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean)
    const peak = (child) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, 'utf8'))[1] / 1024
    return Math.max(0, ...children.map(peak))
  } catch {
    return 0
  }
}

function hasScores(project) {
  try {
    return readdirSync(project, { recursive: true }).some((name) => name.endsWith('.npy'))
  } catch {
    return false
  }
}

async function runOnce(study, { workers, oneCore = true, accelerator = '', build = here }) {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-bench-'))
  const [file, project] = [join(folder, 'study.json'), join(folder, 'project')]
  writeFileSync(file, JSON.stringify(study))
  const words = [...commandOf(build), 'run', file, '--project', project, '--workers', String(workers)]
  const command = oneCore ? pinned(words) : words
  const env = { ...process.env, HYSLAB_ACCELERATOR: accelerator }
  const start = performance.now()
  const child = spawn(command[0], command.slice(1), { stdio: 'ignore', env })
  const result = { megabytes: 0 }
  const watcher = setInterval(() => {
    result.megabytes = Math.max(result.megabytes, workerMegabytes(child.pid))
    if (!result.firstScores && hasScores(project)) result.firstScores = performance.now() - start
  }, 50)
  const code = await new Promise((resolve, reject) => child.on('exit', resolve).on('error', reject))
  result.milliseconds = performance.now() - start
  clearInterval(watcher)
  await rm(folder, { recursive: true })
  if (code !== 0) throw new Error(`hyslab run ended with code ${code} on ${JSON.stringify(study)}`)
  return result
}

/** In ms per mask. Start-up is subtracted, as the time of the same study with one mask per worker. */
export async function measure(study, masks, { workers = 1, ...options } = {}) {
  const run = (realisations) => runOnce({ ...study, realisations }, { workers, ...options })
  const [startUp, full] = [await run(workers), await run(masks + workers)]
  return { ...full, perMask: (full.milliseconds - startUp.milliseconds) / masks }
}

/** The seconds from launch to a device's whole page, with its fit and its ranges, on all cores. */
export async function measurePage(file, build = here) {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-bench-'))
  const [node, ...words] = [
    ...commandOf(build),
    'loop',
    file,
    '--report',
    'page.html',
    '--project',
    'project',
  ]
  const start = performance.now()
  const { status, stderr } = spawnSync(node, words, { cwd: folder })
  const seconds = (performance.now() - start) / 1000
  await rm(folder, { recursive: true })
  if (status !== 0) throw new Error(`hyslab loop ended with code ${status}: ${stderr}`)
  return seconds
}

/** The peer's ms per mask, or NaN where it cannot run. */
export function measurePeer(name) {
  const command = pinned(['python3', fileURLToPath(new URL('peer/peer', import.meta.url)), name])
  const { status, stdout } = spawnSync(command[0], command.slice(1))
  return status === 0 ? JSON.parse(stdout)[name] : NaN
}

/** The median of each value over a few rounds. All of a round's values are measured in turn, so a slow spell hits all. */
export async function medianOfRounds(round) {
  const rounds = []
  for (let i = 0; i < REPEATS; i++) rounds.push(await round())
  const median = (key) => rounds.map((values) => values[key]).sort((a, b) => a - b)[REPEATS >> 1]
  return Object.fromEntries(Object.keys(rounds[0]).map((key) => [key, median(key)]))
}
