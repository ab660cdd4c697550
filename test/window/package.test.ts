import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { decode } from '@msgpack/msgpack'
import { _electron } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { PATIENTLY, Sandbox, smallStudy } from '../main/hyslab'
import { outputOf, outsideFolder, requireInstallTests, SLOW } from '../main/install-tools'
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
  'the Linux package runs a study and draws it',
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
    const app = await _electron.launch({
      executablePath: join(folder, 'hysteresis-lab'),
      args: [...sandboxArgs, `--user-data-dir=${box.path('user-data')}`, box.path('project')],
      cwd: box.folder,
    })
    // Playwright cannot reach into a package's main process to close it, but it leads a process group.
    onTestFinished(async () => {
      const closed = app.waitForEvent('close')
      process.kill(-app.process().pid!, 'SIGKILL')
      await closed
    })
    const page = await app.firstWindow()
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
  },
)
