// Times the built `hyslab run` from outside, with results saved, as a user would meet it.
import { spawn } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const hyslab = fileURLToPath(new URL('../bin/hyslab.js', import.meta.url))
const REPEATS = 3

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

async function runOnce(study, workers, oneCore) {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-bench-'))
  const [file, project] = [join(folder, 'study.json'), join(folder, 'project')]
  writeFileSync(file, JSON.stringify(study))
  const command = [process.execPath, hyslab, 'run', file, '--project', project, '--workers', String(workers)]
  if (oneCore && process.platform === 'linux') command.unshift('taskset', '-c', '0')
  const start = performance.now()
  const child = spawn(command[0], command.slice(1), { stdio: 'ignore' })
  const result = { megabytes: 0 }
  const watcher = setInterval(() => {
    result.megabytes = Math.max(result.megabytes, workerMegabytes(child.pid))
    if (!result.firstScores && hasScores(project)) result.firstScores = performance.now() - start
  }, 50)
  const code = await new Promise((resolve, reject) => child.on('exit', resolve).on('error', reject))
  result.milliseconds = performance.now() - start
  clearInterval(watcher)
  rmSync(folder, { recursive: true })
  if (code !== 0) throw new Error(`hyslab run ended with code ${code} on ${JSON.stringify(study)}`)
  return result
}

async function medianRun(...run) {
  const results = []
  for (let i = 0; i < REPEATS; i++) results.push(await runOnce(...run))
  return results.sort((a, b) => a.milliseconds - b.milliseconds)[REPEATS >> 1]
}

/** `perMask` is in ms. Start-up is subtracted as the time of the same study with one mask per worker. */
export async function measure(study, masks, { workers = 1, oneCore = true } = {}) {
  const startUp = await medianRun({ ...study, realisations: workers }, workers, oneCore)
  const full = await medianRun({ ...study, realisations: masks + workers }, workers, oneCore)
  return { ...full, perMask: (full.milliseconds - startUp.milliseconds) / masks }
}
