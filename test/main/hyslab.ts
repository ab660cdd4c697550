import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import Papa from 'papaparse'
import { onTestFinished } from 'vitest'

const HYSLAB = fileURLToPath(new URL('../../bin/hyslab.js', import.meta.url))
export const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url))

export const smallStudy = {
  task: { kind: 'capacity', maxOrder: 3 },
  input: { maskLength: 12 },
  split: { train: 400, test: 200 },
  realisations: 5,
}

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
  readonly folder = mkdtempSync(join(tmpdir(), 'hyslab test '))
  private readonly started: Started[] = []

  constructor() {
    onTestFinished(async () => {
      for (const { child } of this.started) child.kill('SIGKILL')
      await Promise.all(this.started.map(({ ended }) => ended))
      rmSync(this.folder, { recursive: true, force: true })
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

  /** The folder of a project's only run. */
  runOf(project: string): string {
    return join(project, 'runs', readdirSync(this.path(project, 'runs'))[0])
  }

  start(args: string[], env: NodeJS.ProcessEnv = {}): Started {
    const child = spawn(process.execPath, [HYSLAB, ...args], {
      cwd: this.folder,
      env: { ...process.env, ...env },
    })
    const output: Outcome = { code: null, stdout: '', stderr: '' }
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
    const ended = new Promise<Outcome>((resolve) => child.on('close', (code) => resolve({ ...output, code })))
    this.started.push({ child, output, ended })
    return { child, output, ended }
  }

  hyslab(...args: string[]): Promise<Outcome> {
    return this.start(args).ended
  }

  /** Standard output of a command that must succeed. */
  async succeed(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.hyslab(...args)
    if (code !== 0) throw new Error(`hyslab ${args.join(' ')} ended with ${code}: ${stderr}`)
    return stdout
  }
}

/** For `vi.waitFor`: the limit only ends a hang. */
export const PATIENTLY = { timeout: 120_000, interval: 10 }

export function csvRows(text: string): Record<string, string | number>[] {
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true }
  return Papa.parse<Record<string, string | number>>(text, options).data
}
