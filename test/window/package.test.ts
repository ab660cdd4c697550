import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { decode } from '@msgpack/msgpack'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { PATIENTLY, Sandbox, smallStudy } from '../main/hyslab'
import { outputOf, outsideFolder, requireInstallTests, SLOW } from '../main/install-tools'
import { requirePython, runPython } from '../main/python'
import { requireElectron, root, sandboxArgs } from './requirements'

function isLoadedAnywhere(library: string): boolean {
  return readdirSync('/proc').some((id) => {
    try {
      return readFileSync(`/proc/${id}/maps`, 'utf8').includes(library)
    } catch {
      // Not a process, or another user's.
      return false
    }
  })
}

test.runIf(process.platform === 'linux')(
  'the Linux package runs a study and draws it, and serves Python as the command',
  SLOW,
  async (context) => {
    requireInstallTests(context)
    const electron = dirname(requireElectron(context))
    const version = readFileSync(join(electron, 'version'), 'utf8').trim()
    const built = outsideFolder()
    const settings = [`electronDist=${electron}`, `electronVersion=${version}`, `directories.output=${built}`]
    await outputOf(
      root,
      'npx',
      'electron-builder',
      '--linux',
      'dir',
      ...settings.map((setting) => `-c.${setting}`),
    )
    const folder = join(
      built,
      readdirSync(built).find((name) => name.endsWith('unpacked'))!,
    )
    expect(readdirSync(join(folder, 'resources'))).toEqual(
      expect.arrayContaining(['app.asar', 'THIRD-PARTY-NOTICES.md']),
    )
    const unpacked = join(folder, 'resources/app.asar.unpacked')
    const addons = readdirSync(join(root, 'out/native')).map((name) => `out/native/${name}`)
    const outside = existsSync(unpacked) ? readdirSync(unpacked, { recursive: true }) : []
    expect(outside.filter((name) => !['out', 'out/native'].includes(name))).toEqual(addons)

    const box = new Sandbox()
    const executable = join(folder, 'hysteresis-lab')
    const userData = box.path('user-data')
    const flags = [...sandboxArgs, `--user-data-dir=${userData}`]
    // Without the fuses, these would make the app act as Node, run this script, or wait for a debugger.
    const intruder = box.path(box.write('intruder.js', 'console.log("intruded")'))
    const intruded = spawnSync(executable, [...flags, '--inspect-brk=0', '--hyslab', '--', '--version'], {
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: `--require "${intruder}"` },
      encoding: 'utf8',
      timeout: PATIENTLY.timeout,
    })
    expect(intruded.stdout).toBe(await box.succeed('--version'))

    // So Playwright cannot reach the main process either, and attaches to the page alone.
    const app = spawn(executable, [...flags, '--remote-debugging-port=0', box.path('project')], {
      cwd: box.folder,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    })
    onTestFinished(async () => {
      process.kill(-app.pid!, 'SIGKILL')
      await once(app, 'close')
    })
    await once(app.stdout, 'data')
    const [port] = readFileSync(join(userData, 'DevToolsActivePort'), 'utf8').split('\n')
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`)
    const [page] = browser.contexts()[0].pages()
    await page.getByRole('heading', { name: 'project', exact: true }).waitFor()
    expect(page.url()).toContain('/app.asar/')
    const call = async (method: string, request: object) => {
      const reply = decode(await page.evaluate((args) => window.hyslab.call(...args), [method, request]))
      expect(reply).toMatchObject({ ok: true })
      return reply.value
    }

    const { id: studyId } = await call('saveStudy', { draft: { name: 'study', ...smallStudy } })
    const { id: runId } = await call('startRun', { studyId })
    await expect.poll(() => box.record('project').state, PATIENTLY).toBe('finished')
    for (const addon of addons) expect(isLoadedAnywhere(join(unpacked, addon))).toBe(true)
    await box.succeed('run', box.write('study.json', smallStudy), '--project', 'checkout')
    expect(box.record('project').scoresSha256).toBe(box.record('checkout').scoresSha256)

    // A worker draws this with the font and the renderer in the archive.
    const { bytes } = await call('figureImage', { source: { kind: 'run', runId }, settings: {}, dpi: 100 })
    await box.succeed('export', 'checkout', '--out', 'figure.png', '--dpi', '100')
    expect(Buffer.from(bytes).equals(box.read('figure.png'))).toBe(true)

    // Beside the open window, with no Node, no display and no other command.
    mkdirSync(box.path('Applications'))
    symlinkSync(folder, box.path('Applications', 'hysteresis-lab-1.0'))
    const script = `import hyslab, json
result = hyslab.run(${JSON.stringify(smallStudy)}, project="python")
print(json.dumps([result.scores["Csum"].shape, result.svg[:4]]))`
    const bare = { HOME: box.folder, PATH: '', HYSLAB: '', DISPLAY: undefined, XDG_CONFIG_HOME: undefined }
    const { stdout } = await runPython(requirePython(context), ['-c', script], box.folder, bare)
    expect(JSON.parse(stdout)).toEqual([[5], '<svg'])
    expect(box.record('python').scoresSha256).toBe(box.record('checkout').scoresSha256)
  },
)
