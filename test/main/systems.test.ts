// Faults of other systems, brought about on this one. scripts/check-windows.mjs meets them on Windows itself.
import { once } from 'node:events'
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { zipSync } from 'fflate'
import { expect, onTestFinished, test, vi } from 'vitest'
import { findElectron, findUnmetNeed } from '../../src/main/commands/find-electron'
import { withSetting } from '../../src/main/commands/setting-flag'
import { remove, retryWhileInUse } from '../../src/main/disk'
import { sha256 } from '../../src/main/files'
import { root } from '../window/requirements'
import { csvRows, FIXTURES, PATIENTLY, Sandbox, smallStudy } from './hyslab'

/** Runs the command with a script that changes Node first. */
function startAfter(box, script, ...words) {
  return box.start(words, { NODE_OPTIONS: `--require ./${box.write('fault.cjs', script)}` }).ended
}

test('a run finishes, and leaves nothing, where rmSync does nothing and files are in use for a moment', async () => {
  const box = new Sandbox()
  const fault = `
    const fs = require('node:fs')
    fs.rmSync = () => {}
    const rename = fs.renameSync
    let calls = 0
    fs.renameSync = (...paths) => {
      if (++calls % 3) throw Object.assign(new Error('in use'), { code: ['EPERM', 'EBUSY'][calls % 2] })
      rename(...paths)
    }`
  const words = ['run', box.write('s.json', smallStudy), '--project', 'Lüdge', '--csv', 'out.csv']
  expect(await startAfter(box, fault, ...words)).toMatchObject({ code: 0 })
  expect(csvRows(box.read('out.csv').toString())[0].n).toBe(smallStudy.realisations)
  expect(readdirSync(box.path('Lüdge')).sort()).toEqual(['project.backup.json', 'project.json', 'runs'])
  expect(readdirSync(box.path(box.runOf('Lüdge'))).sort()).toEqual(['run.json', 'scores.npy'])
})

test('a summary whose file stays in use is printed, and the old file is left whole', async () => {
  const box = new Sandbox()
  const fault = `
    let now = 0
    require('node:fs').renameSync = () => {
      performance.now = () => (now += 1e6)
      throw Object.assign(new Error('in use'), { code: 'EBUSY' })
    }`
  const words = ['run', box.write('s.json', smallStudy), '--csv', box.write('out.csv', 'old')]
  const { code, stdout, stderr } = await startAfter(box, fault, ...words)
  expect([code, box.read('out.csv').toString()]).toEqual([2, 'old'])
  expect(stderr).toContain('out.csv is in use. Close the program')
  expect(csvRows(stdout)[0].n).toBe(smallStudy.realisations)
})

test('a Node that decodes Latin-1 to bytes still reads a file from Windows, and draws', async () => {
  const box = new Sandbox()
  const fault = `
    const { decode } = TextDecoder.prototype
    TextDecoder.prototype.decode = function (...input) {
      const text = decode.apply(this, input)
      return this.encoding === 'windows-1252' ? Buffer.from(text) : text
    }`
  writeFileSync(box.path('data.csv'), 'U (V),I (µA)\n1,2\n3,4\n', 'latin1')
  expect((await startAfter(box, fault, 'inspect', 'data.csv')).stdout).toContain('µA')
  const project = join(FIXTURES, 'project-format-1')
  expect(await startAfter(box, fault, 'export', project, '--out', 'figure.svg')).toMatchObject({ code: 0 })
})

test('only a file in use is tried again', () => {
  const act = vi.fn(() => {
    throw Object.assign(new Error('full'), { code: 'ENOSPC' })
  })
  expect(() => retryWhileInUse(act)).toThrow('full')
  expect(act).toHaveBeenCalledOnce()
})

test('removing a folder does not follow a link in it', () => {
  const box = new Sandbox()
  for (const folder of ['gone/within', 'kept']) mkdirSync(box.path(folder), { recursive: true })
  box.write('kept/data.csv', '')
  symlinkSync(box.path('kept'), box.path('gone/within/link'), 'junction')
  remove(box.path('gone'))
  expect(readdirSync(box.folder, { recursive: true })).toEqual(['kept', join('kept', 'data.csv')])
})

test('a setting may keep the single quotes that cmd.exe passes on', () => {
  expect(withSetting(smallStudy, "'readout.stateDelays=[9]'").readout).toEqual({ stateDelays: [9] })
})

test.runIf(process.platform === 'linux')(
  'under "ulimit -v" the bytes are the same, and a stopped run is saved',
  async () => {
    const box = new Sandbox()
    const limited = (...words) => box.start(words, {}, ['sh', '-c', 'ulimit -v 4000000; exec "$@"', 'sh'])
    const study = box.write('s.json', smallStudy)
    expect(await limited('run', study).ended).toMatchObject({
      code: 0,
      stdout: await box.succeed('run', study),
    })

    const { child, ended } = limited('run', study, '--set', 'realisations=1000000', '--project', 'p')
    await vi.waitFor(() => expect(box.chunks('p')).not.toEqual([]), PATIENTLY)
    child.kill('SIGTERM')
    expect(await ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('To go on: hyslab resume p'),
    })
  },
)

test.each([
  [{ node: '20.18.3' }, /Node 20\.18\.3/],
  [{ node: '20.19.0' }, /^$/],
  [{ node: '21.7.3' }, /Node 21/],
  [{ node: '22.11.0' }, /22\.12 or later/],
  [{ node: '22.12.0' }, /^$/],
  [{ node: '23.0.0' }, /^$/],
  [{ platform: 'darwin', release: '21.6.0' }, /macOS 13/],
  [{ platform: 'darwin', release: '22.1.0', arch: 'arm64' }, /^$/],
  [{ arch: 'ia32' }, /64-bit/],
])('what Electron lacks on %j is %s', (system, need) => {
  const usual = { platform: 'win32', arch: 'x64', release: '10.0.26100', node: '24.0.0' }
  expect(findUnmetNeed({ ...usual, ...system }) ?? '').toMatch(need)
})

test("Electron is downloaded once, and a failure is told with its cause and the proxy's settings", async () => {
  // Electron's own installer, in a place where nothing is installed yet.
  const box = new Sandbox()
  const [installed, fresh] = [root, box.folder].map((folder) => join(folder, 'node_modules/electron'))
  mkdirSync(fresh, { recursive: true })
  for (const name of ['package.json', 'index.js', 'install.js'])
    copyFileSync(join(installed, name), join(fresh, name))
  const { version } = JSON.parse(readFileSync(join(fresh, 'package.json'), 'utf8'))
  const programs = ['electron', 'electron.exe', 'Electron.app/Contents/MacOS/Electron']
  const zip = zipSync(
    Object.fromEntries([...programs, 'version'].map((name) => [name, Buffer.from(version)])),
  )
  writeFileSync(
    join(fresh, 'checksums.json'),
    JSON.stringify({ [`electron-v${version}-${process.platform}-${process.arch}.zip`]: sha256(zip) }),
  )
  let status = 403
  const mirror = createServer((_, response) => response.writeHead(status).end(zip))
  const listen = (port) => once(mirror.listen(port, '127.0.0.1'), 'listening')
  await listen(0)
  const { port } = mirror.address()
  onTestFinished(() => void (mirror.close(), vi.unstubAllEnvs()))
  vi.stubEnv('ELECTRON_MIRROR', `http://127.0.0.1:${port}/`)
  vi.stubEnv('electron_config_cache', box.path('cache'))
  vi.stubEnv('NODE_PATH', join(root, 'node_modules'))
  for (const name of ['ELECTRON_OVERRIDE_DIST_PATH', 'ELECTRON_GET_USE_PROXY']) vi.stubEnv(name, undefined)

  expect((await findElectron(box.folder)).obstacle).toContain('403')
  await once(mirror.close(), 'close')
  expect((await findElectron(box.folder)).obstacle).toMatch(
    /ECONNREFUSED.*HTTPS_PROXY.*ELECTRON_GET_USE_PROXY/,
  )

  status = 200
  await listen(port)
  const found = await findElectron(box.folder)
  expect(readFileSync(found.path, 'utf8')).toBe(version)
  status = 403
  remove(box.path('cache'))
  expect(await findElectron(box.folder)).toEqual(found)
})
