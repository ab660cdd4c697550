import { execFile, spawnSync } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { version } from '../../package.json'
import { copyFolder } from '../../src/main/disk'
import { root } from '../window/requirements'
import { HYSLAB, isWindows, lacking, Sandbox } from './hyslab'
import { requirePython, runPython } from './python'

const page = readFileSync(join(root, 'docs/notebooks.md'), 'utf8')

/** The page's code in one language, and what it says that this prints. */
function examplesIn(language) {
  const pairs = [
    ...page.matchAll(new RegExp(`\`\`\`${language}\n(.+?)\`\`\`\n\n\`\`\`text\n(.+?)\`\`\``, 'gs')),
  ]
  return { code: pairs.map(([, code]) => code).join('\n'), printed: pairs.map(([, , text]) => text).join('') }
}

/** With the example measurement, and `hyslab` on the path as `npm link` puts it. */
function userFolder() {
  const box = new Sandbox()
  box.write('example-measurement.csv', readFileSync(join(root, 'resources/example-measurement.csv'), 'utf8'))
  if (isWindows) return { box, env: {} }
  symlinkSync(HYSLAB, box.path('hyslab'))
  return { box, env: { HYSLAB: '', PATH: `${box.folder}${delimiter}${process.env.PATH}` } }
}

test('the Python package passes its own tests', async (context) => {
  const folder = join(root, 'python/tests')
  const { stderr } = await runPython(requirePython(context), ['-m', 'unittest'], folder)
  expect(stderr).toMatch(/^Ran [1-9]\d* tests/m)
})

test("installed by pip, it prints what the manual's page shows, with no warning", async (context) => {
  const python = requirePython(context, 'pandas', 'pip', 'setuptools')
  const { box, env } = userFolder()
  copyFolder(join(root, 'python'), box.path('python'))
  const offline = ['--no-index', '--no-deps', '--no-build-isolation']
  await runPython(python, ['-m', 'pip', 'install', ...offline, '--target', 'site', './python'], box.folder)
  expect(box.read('site', `hyslab-${version}.dist-info`, 'RECORD').toString()).toContain('hyslab/py.typed')

  const { code, printed } = examplesIn('python')
  const args = ['-W', 'error::UserWarning', box.write('page.py', code)]
  const { stdout } = await runPython(python, args, box.folder, { ...env, PYTHONPATH: box.path('site') })
  expect(stdout.replaceAll('\r', '')).toBe(printed)
  expect(box.read('lorenz.pdf').subarray(0, 4).toString()).toBe('%PDF')
})

test.runIf(process.platform === 'linux')("Octave prints what the manual's page shows", async (context) => {
  if (spawnSync('octave-cli', ['--version']).status !== 0) lacking(context, 'No Octave: install 7 or later.')
  const { box, env } = userFolder()
  const { code, printed } = examplesIn('matlab')
  const options = { cwd: box.folder, env: { ...process.env, ...env } }
  const { stdout } = await promisify(execFile)(
    'octave-cli',
    ['--norc', '--no-history', box.write('page.m', code)],
    options,
  )
  expect(stdout).toBe(printed)
})
