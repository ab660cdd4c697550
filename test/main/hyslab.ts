import { exec, execFileSync, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { decode, encode } from '@msgpack/msgpack'
import Papa from 'papaparse'
import { expect, onTestFinished, vi, type TestContext } from 'vitest'
import type { Method, Reply, Request, Results } from '../../src/core/api'
import { realPath, remove, rename } from '../../src/main/disk'

export const HYSLAB = fileURLToPath(new URL('../../bin/hyslab.js', import.meta.url))
export const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url))

export const isWindows = process.platform === 'win32'

export const smallStudy = {
  task: { kind: 'capacity', maxOrder: 3 },
  input: { maskLength: 12 },
  split: { train: 400, test: 200 },
  realisations: 5,
}

/** By its real path, as the app shows it: macOS reaches the temporary folder by a link, and Windows by a short name. */
export const makeTemporaryFolder = (prefix) => realPath(mkdtempSync(join(tmpdir(), prefix)))

export interface Outcome {
  code: number | null
  stdout: string
  stderr: string
}

export interface Started {
  child: ChildProcessWithoutNullStreams
  /** Fills in while the command runs. */
  output: Outcome
  ended: Promise<Outcome>
}

/** A temporary folder in which the built command runs. It goes when the test ends, with its processes. */
export class Sandbox {
  readonly folder = makeTemporaryFolder('hyslab test ')
  private readonly started: Started[] = []

  /** `command` is the script to run, if not the checkout's. */
  constructor(private readonly command = HYSLAB) {
    onTestFinished(async () => {
      for (const { child } of this.started) child.kill('SIGKILL')
      await Promise.all(this.started.map(({ ended }) => ended))
      remove(this.folder)
    })
  }

  path(...names: string[]): string {
    return join(this.folder, ...names)
  }

  /** Anything but a string is written as JSON. Returns the name. */
  write(name: string, contents: unknown): string {
    writeFileSync(this.path(name), typeof contents === 'string' ? contents : JSON.stringify(contents))
    return name
  }

  read(...names: string[]): Buffer {
    return readFileSync(this.path(...names))
  }

  /** Every file under a folder, with a hash of its contents. */
  snapshot(folder = '.'): Record<string, string> {
    const names = readdirSync(this.path(folder), { recursive: true, encoding: 'utf8' })
    const files = names.filter((name) => statSync(this.path(folder, name)).isFile())
    const hash = (name: string) => createHash('sha256').update(this.read(folder, name)).digest('hex')
    return Object.fromEntries(files.map((name) => [name, hash(name)]))
  }

  move(from: string, to: string): void {
    rename(this.path(from), this.path(to))
  }

  /** Puts a named pipe in a file's place, on which whoever opens it waits. */
  pipe(name: string): void {
    remove(this.path(name))
    execFileSync('mkfifo', [this.path(name)])
  }

  /** The folder of a project's only run. */
  runOf(project: string): string {
    const folders = readdirSync(this.path(project, 'runs')).map((id) => join(project, 'runs', id))
    return folders.filter((folder) => existsSync(this.path(folder, 'run.json')))[0]
  }

  /** That run's run.json. */
  record(project: string) {
    return JSON.parse(this.read(this.runOf(project), 'run.json').toString())
  }

  chunks(project: string): string[] {
    const folder = join(this.runOf(project), 'chunks')
    return readdirSync(this.path(folder)).flatMap((name) => (name.endsWith('.npy') ? join(folder, name) : []))
  }

  /** `wrapper` is a command that runs the one after it, under some limit. */
  start(args: string[], env: NodeJS.ProcessEnv = {}, wrapper: string[] = []): Started {
    const [program, ...words] = [...wrapper, process.execPath, this.command, ...args]
    const child = spawn(program, words, {
      cwd: this.folder,
      env: { ...process.env, ...env },
    })
    const output: Outcome = { code: null, stdout: '', stderr: '' }
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
    // Killed on Windows just as it creates a worker, the command leaves one that never starts, and holds these open.
    if (isWindows)
      child.on(
        'exit',
        (_, signal) => signal && [child.stdout, child.stderr].map((stream) => stream.destroy()),
      )
    const ended = new Promise<Outcome>((resolve) => child.on('close', (code) => resolve({ ...output, code })))
    this.started.push({ child, output, ended })
    return { child, output, ended }
  }

  hyslab(...args: string[]): Promise<Outcome> {
    return this.start(args).ended
  }

  /** Types a line that begins with "hyslab" into the system's own shell. It must succeed. */
  type(line) {
    const command = line.replace(/^hyslab/, () => `"${process.execPath}" "${this.command}"`)
    return promisify(exec)(command, { cwd: this.folder })
  }

  /** Standard output of a command that must succeed. */
  async succeed(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.hyslab(...args)
    if (code !== 0) throw new Error(`hyslab ${args.join(' ')} ended with ${code}: ${stderr}`)
    return stdout
  }

  /** Serves a project, and gives the calls that the interface would make. */
  async serve(project: string) {
    const started = this.start(['serve', project])
    const url = await addressOf(started)
    async function call<M extends Method>(method: M, request: Request<M>) {
      const response = await fetch(`${url}api/${method}`, { method: 'POST', body: encode(request).slice() })
      return decode(await response.arrayBuffer()) as Reply<Results[M]>
    }
    async function value<M extends Method>(method: M, request: Request<M>) {
      const reply = await call(method, request)
      if (!reply.ok) throw new Error(reply.message)
      return reply.value
    }
    return { ...started, url, call, value }
  }
}

export async function addressOf({ output }: Started): Promise<string> {
  await vi.waitFor(() => expect(output.stdout).toContain('\n'), PATIENTLY)
  expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\w{32,}\/\n$/)
  return output.stdout.trim()
}

export function lacking(context: TestContext, remedy: string): never {
  if (process.env.CI) throw new Error(`This test may not be skipped in CI. ${remedy}`)
  return context.skip(remedy)
}

/** For `vi.waitFor`: the limit only ends a hang. */
export const PATIENTLY = { timeout: 120_000, interval: 10 }

export function csvRows(text: string): Record<string, string | number>[] {
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true }
  return Papa.parse<Record<string, string | number>>(text, options).data
}
