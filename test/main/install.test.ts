import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test, vi, type TestContext } from 'vitest'
import { OPENED_MESSAGE } from '../../src/main/desktop/opened-message'
import { requireElectron, root } from '../window/requirements'
import { PATIENTLY, Sandbox, smallStudy } from './hyslab'
import { outputOf, outsideFolder, requireInstallTests, SLOW } from './install-tools'

async function install(source: string): Promise<string> {
  const folder = outsideFolder()
  writeFileSync(join(folder, 'package.json'), '{}')
  await outputOf(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source)
  return folder
}

async function expectWorkingApp(context: TestContext, folder: string): Promise<void> {
  const checkout = new Sandbox()
  const study = checkout.path(checkout.write('study.json', smallStudy))
  const command = join(folder, 'node_modules/.bin/hyslab')
  expect(await outputOf(folder, command, 'run', study)).toBe(await checkout.succeed('run', study))

  const box = new Sandbox(join(folder, 'node_modules/hysteresis-lab/bin/hyslab.js'))
  const { url } = await box.serve('served')
  const script = /src="(.+?\.js)"/.exec(await (await fetch(url)).text())![1]
  expect((await fetch(new URL(script, url))).status).toBe(200)

  // Elsewhere the window would use, and add to, the settings of the user's own app.
  if (process.platform !== 'linux') return
  const { child, output, ended } = box.start(['opened'], {
    ELECTRON_OVERRIDE_DIST_PATH: join(requireElectron(context), '..'),
    XDG_CONFIG_HOME: box.folder,
  })
  await vi.waitFor(() => expect(output.stderr).toContain('\n'), PATIENTLY)
  child.kill()
  expect((await ended).stderr).toBe(`${OPENED_MESSAGE}\n`)
}

test('the command, the window and the typed library work from the tarball', SLOW, async (context) => {
  requireInstallTests(context)
  const packed = outsideFolder()
  const [{ filename }] = JSON.parse(
    await outputOf(root, 'npm', 'pack', '--json', '--pack-destination', packed),
  )
  const folder = await install(join(packed, filename))
  await expectWorkingApp(context, folder)

  const node = (...args: string[]) => outputOf(folder, process.execPath, ...args)
  const example = /```js\n(.+?)```/s.exec(readFileSync(join(root, 'docs/library.md'), 'utf8'))![1]
  writeFileSync(join(folder, 'example.mjs'), example)
  expect(await node('example.mjs')).toMatch(/^1\.5 \d\.\d+\n3 \d\.\d+\n$/)
  expect(await node('-p', 'Object.keys(require("hysteresis-lab")).sort().join()')).toBe(
    'fitDevice,fitEquations,isMistake,loadReaderFor,makeDrive,makeProbe,presets,readTable,replay,resolveStudy,runStudy,scoreRecording,scoreStates,summarise,summaryCsv\n',
  )
  expect(await node('-p', 'require("hysteresis-lab/study.schema.json").required.join()')).toBe('task\n')
  const typed = ['example.mts', 'example.cts']
  for (const name of typed)
    writeFileSync(join(folder, name), `${example}// @ts-expect-error\nrun.scores = ''\n`)
  await node(
    join(root, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--noEmit',
    '--skipDefaultLibCheck',
    '--module',
    'node16',
    ...typed,
  )

  const notices = readFileSync(join(folder, 'node_modules/hysteresis-lab/out/THIRD-PARTY-NOTICES.md'), 'utf8')
  for (const text of ['Bitstream Vera', 'Apache ECharts', '## @lucide/vue', 'SIL Open Font'])
    expect(notices).toContain(text)
})

test('the command and the window work from a git URL of the last commit', SLOW, async (context) => {
  // npm installs and builds everything twice for this, which CI's time does not allow.
  context.skip(!process.env.HYSLAB_TEST_GIT_URL, 'Takes two minutes: set HYSLAB_TEST_GIT_URL=1 to run it.')
  await expectWorkingApp(context, await install(`git+${pathToFileURL(root)}`))
})
