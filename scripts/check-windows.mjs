// Tests the built command where Windows differs. Run it with any Node for Windows, or with one under Wine.
// It needs no package, so the build may come from another system.
import assert from 'node:assert/strict'
import { execSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { root } from './command.mjs'

assert.equal(process.platform, 'win32', 'Run this with a Node for Windows.')

const cli = join(root, 'bin/hyslab.js')
const folder = mkdtempSync(join(tmpdir(), 'Lüdge 速 '))
process.chdir(folder)
/** Only ends a hang. */
const PATIENCE_MILLISECONDS = 300_000

function start(...words) {
  const child = spawn(process.execPath, [cli, ...words], { timeout: PATIENCE_MILLISECONDS })
  const output = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text))
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) }
}

async function hyslab(...words) {
  const { code, stdout, stderr } = await start(...words).ended
  assert.equal(code, 0, stderr)
  return stdout
}

function typeInto(shell, line) {
  const program = `${shell === 'cmd.exe' ? '' : '& '}"${process.execPath}" "${cli}"`
  return execSync(
    line.replace(/^hyslab/, () => program),
    { shell, encoding: 'utf8', stdio: 'pipe' },
  )
}

async function until(isTrue) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS
  while (!isTrue()) {
    assert.ok(Date.now() < deadline, `Waited in vain for ${isTrue}`)
    await sleep(20)
  }
}

const runOf = (project) => join(project, 'runs', readdirSync(join(project, 'runs'))[0])
const scoresOf = (project) => readFileSync(join(runOf(project), 'scores.npy'))
const hasPowerShell = existsSync(join(process.env.SystemRoot, 'System32/WindowsPowerShell/v1.0/Modules'))

const task = { kind: 'capacity', maxOrder: 3 }
writeFileSync('short.json', JSON.stringify({ task, input: { maskLength: 12 }, realisations: 3 }))
writeFileSync('long.json', JSON.stringify({ task, device: { thresholdNoise: 0.1 }, realisations: 300 }))
const project = join(folder, 'Größe')

const checks = {
  async 'a run under a path that is not ASCII finishes, and leaves no lock or chunk'() {
    await hyslab('run', 'long.json', '--project', project)
    assert.deepEqual(readdirSync(project).sort(), ['project.backup.json', 'project.json', 'runs'])
    assert.deepEqual(readdirSync(runOf(project)).sort(), ['run.json', 'scores.npy'])
  },

  async 'a killed run resumes to the same bytes'() {
    const { child, ended } = start('run', 'long.json', '--project', 'killed', '--workers', '1')
    await until(
      () =>
        existsSync('killed/runs') &&
        readdirSync('killed/runs', { recursive: true }).some((name) => name.endsWith('.npy')),
    )
    child.kill('SIGKILL')
    // The workers share the command's standard error, so this waits for their end too.
    await ended
    assert.ok(!existsSync(join(runOf('killed'), 'scores.npy')))
    await hyslab('resume', 'killed')
    assert.deepEqual(scoresOf('killed'), scoresOf(project))
  },

  async 'each kind of export is written'() {
    const openings = {
      csv: 'metric,',
      svg: '<svg',
      pdf: '%PDF',
      png: '\x89PNG',
      html: '<!doctype',
      zip: 'PK',
    }
    for (const [ending, opening] of Object.entries(openings)) {
      await hyslab('export', project, '--out', `速.${ending}`)
      assert.equal(readFileSync(`速.${ending}`, 'latin1').slice(0, opening.length), opening)
    }
  },

  async 'a project from Linux gives the table that it gave there'() {
    const fixture = join(root, 'test/fixtures/project-format-1')
    assert.equal(await hyslab('export', fixture, '--out', '-'), readFileSync(`${fixture}.csv`, 'utf8'))
  },

  async 'a file that is held open for a moment is replaced'() {
    writeFileSync('held.csv', 'old')
    const handle = openSync('held.csv', 'r')
    const { child, ended } = start('export', project, '--out', 'held.csv')
    await until(() => child.exitCode !== null || readdirSync('.').some((name) => name.endsWith('.partial')))
    await sleep(1000)
    assert.equal(readFileSync('held.csv', 'utf8'), 'old')
    closeSync(handle)
    assert.equal((await ended).code, 0)
    assert.match(readFileSync('held.csv', 'utf8'), /^metric,/)
  },

  async 'a project has one name, in whatever case it is typed'() {
    await hyslab('export', project.replace('Größe', 'gRÖße'), '--out', 'case.html')
    assert.match(readFileSync('case.html', 'utf8'), /\\Größe/)
  },

  async 'a drive that is not there is named as the mistake'() {
    const drive = [...'QRSTUV'].find((letter) => !existsSync(`${letter}:\\`))
    for (const flag of ['--csv', '--project']) {
      const { code, stderr } = await start('run', 'short.json', flag, `${drive}:\\results`).ended
      assert.equal(code, 2, stderr)
    }
  },

  async 'the command in a report, and --set, work in the shell'() {
    for (const name of ["R&D's 5% (a)", '%PATH% $(x)']) {
      const csv = await hyslab('run', 'short.json', '--project', name)
      await hyslab('export', name, '--out', 'report.html')
      const [forCmd, forPowerShell = forCmd] = [
        ...readFileSync('report.html', 'utf8').matchAll(/<code>(hyslab .*?)<\/code>/g),
      ].map(([, html]) => html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)))
      assert.equal(typeInto('cmd.exe', forCmd), csv)
      if (hasPowerShell) assert.equal(typeInto('powershell.exe', forPowerShell), csv)
    }
    const csv = await hyslab('run', 'short.json', '--set', 'readout.stateDelays=[1,9]')
    for (const quote of `"'`)
      assert.equal(
        typeInto('cmd.exe', `hyslab run short.json --set ${quote}readout.stateDelays=[1,9]${quote}`),
        csv,
      )
  },
}

console.log(`Node ${process.version}${hasPowerShell ? '' : ', without PowerShell'}`)
for (const [name, check] of Object.entries(checks))
  try {
    await check()
    console.log(`passed: ${name}`)
  } catch (error) {
    console.log(`FAILED: ${name}\n${error.stack}`)
    process.exitCode = 1
  }
process.chdir(tmpdir())
await rm(folder, { recursive: true, maxRetries: 5 })
