import { symlinkSync } from 'node:fs'
import { get } from 'node:http'
import { expect, test } from 'vitest'
import type { Method } from '../../src/core/api'
import { addressOf, Sandbox, smallStudy } from './hyslab'

async function serve() {
  const box = new Sandbox()
  return { box, ...(await box.serve('project')) }
}

/** Unlike `fetch`, this sends the path and the Host as they are given. */
function statusOf(url: string, path: string, headers: Record<string, string> = {}) {
  return new Promise((resolve, reject) =>
    get(url, { path, headers }, (response) => resolve(response.resume().statusCode)).on('error', reject),
  )
}

test('only the holder of the token, on our own page, is answered', async () => {
  const { url } = await serve()
  const { pathname, origin } = new URL(url)
  expect(await statusOf(url, pathname, { Origin: origin })).toBe(200)
  expect((await fetch(url)).headers.get('content-security-policy')).toContain("default-src 'none'")
  for (const path of ['/', '/index.html', '/events', `/${'0'.repeat(48)}/`])
    expect(await statusOf(url, path)).toBe(403)
  expect(await statusOf(url, pathname, { Host: 'elsewhere.invalid' })).toBe(403)
  expect(await statusOf(url, pathname, { Origin: 'http://elsewhere.invalid' })).toBe(403)
  for (const Host of ['localhost.elsewhere.invalid', '127.0.0.1.elsewhere.invalid'])
    expect(await statusOf(url, pathname, { Host, Origin: `http://${Host}` })).toBe(403)
  expect(await statusOf(url, pathname, { Origin: 'null' })).toBe(403)
  const post = (address: string, headers = {}) => fetch(address, { method: 'POST', body: '', headers })
  expect((await post(`${origin}/api/session`)).status).toBe(403)
  expect((await post(`${url}api/session`, { Origin: 'http://elsewhere.invalid' })).status).toBe(403)
  for (const path of ['../main/cli.js', '..%2Fmain%2Fcli.js'])
    expect(await statusOf(url, pathname + path)).toBe(404)
})

test('a malformed call is refused, and the server goes on', async () => {
  const { url, call, value } = await serve()
  expect((await fetch(`${url}api/session`, { method: 'POST', body: '{}' })).status).toBe(400)
  expect(await call('constructor' as Method, {})).toMatchObject({
    ok: false,
    message: 'There is no such call.',
  })
  expect(await call('summary', { runId: '../..' })).toMatchObject({
    message: expect.stringContaining('malformed'),
  })
  expect(await call('openProject', {})).toMatchObject({
    message: expect.stringContaining('one fixed project'),
  })
  expect(await value('session', {})).toMatchObject({ hasDialogs: false, project: { name: 'project' } })
})

test('no file outside the project is read or written', async () => {
  const { box, value } = await serve()
  const csv = ['x', ...Array.from({ length: 500 }, (_, k) => Math.sin(k))].join('\n')
  box.write('outside.csv', csv)
  symlinkSync(box.folder, box.path('project', 'link'), 'junction')
  const check = (file: string) =>
    value('checkStudy', { draft: { task: { kind: 'series', file, inputs: ['x'], targets: ['x'] } } })
  for (const file of ['../outside.csv', box.path('outside.csv'), 'link/outside.csv'])
    expect((await check(file)).problems).toEqual([
      { path: 'task.file', message: expect.stringContaining('outside the project') },
    ])
  const { file } = await value('importData', { name: '../../../in.csv', bytes: Buffer.from(csv) })
  expect(file).toMatch(/^data\/\w+\/[^/]+$/)
  expect((await check(file)).problems).toEqual([])
})

test('a bad edit leaves the saved study as it was', async () => {
  const { call, value } = await serve()
  const saved = await value('saveStudy', { draft: smallStudy })
  const reply = await call('saveStudy', { studyId: saved.id, draft: { ...smallStudy, realisations: 0 } })
  expect(reply).toMatchObject({ ok: false, problems: [{ path: 'realisations' }] })
  expect((await value('session', {})).project?.studies).toEqual([saved])
})

test('a queued run takes over from a cancelled one, and matches the command line', async () => {
  const { box, url, value } = await serve()
  const events = (await fetch(`${url}events`)).body!.pipeThrough(new TextDecoderStream()).getReader()
  const start = async (draft: Record<string, unknown>) =>
    (await value('startRun', { studyId: (await value('saveStudy', { draft })).id })).id
  const long = await start({ task: { kind: 'lorenz' }, realisations: 100_000 })
  const short = await start(smallStudy)
  expect((await value('cancelRun', { runId: long })).state).toBe('cancelled')
  for (let heard = ''; !heard.includes('"state":"finished"');) {
    const { done, value: text } = await events.read()
    expect(done).toBe(false)
    heard += text
  }
  await events.cancel()
  const { download } = await value('exportCsv', { runId: short })
  expect(Buffer.from(download.bytes).toString()).toBe(
    await box.succeed('run', box.write('study.json', smallStudy)),
  )
  expect((await value('resumeRun', { runId: long })).state).toBe('running')
})

test.runIf(process.platform === 'linux').each([
  ['There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
  ['Electron could not start', { DISPLAY: 'unused', ELECTRON_OVERRIDE_DIST_PATH: 'missing' }],
])('"%s" is said in one line, and the interface is served instead', async (reason, env) => {
  const started = new Sandbox().start(['project'], env)
  expect((await fetch(await addressOf(started))).status).toBe(200)
  started.child.kill('SIGINT')
  const { code, stderr } = await started.ended
  expect(stderr.split('\n')[0]).toMatch(new RegExp(`^${reason}.*served to your browser`))
  expect(code).toBe(0)
})
