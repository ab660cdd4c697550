// The app's service and its commands with no process of their own. Starting processes takes most of the time of a
// small command, so only tests of the processes themselves, and of the build, pay for it.
import { Writable } from 'node:stream'
import { format } from 'node:util'
import { onTestFinished, vi } from 'vitest'
import { resolveStudy } from '../../src/core/study/resolve'
import { runProgram } from '../../src/main/commands/run-program'
import { Project } from '../../src/main/project/project'
import { prepareClusterRun } from '../../src/main/runs/cluster'
import { AppService } from '../../src/main/service'
import * as fork from '../../src/main/workers/fork'
import { createMessageHandler } from '../../src/main/workers/message-handler'
import { accelerate } from '../accelerate'
import { type Outcome, Sandbox } from './hyslab'

/** `onSend` sees each message, and may delay it. */
const workersInProcess =
  (onSend = (message) => message) =>
  ({ onMessage }) => {
    const handle = createMessageHandler()
    const send = async (message) => {
      await onSend(message)
      handle(structuredClone(message), (answer) => setImmediate(onMessage, structuredClone(answer)))
    }
    return { send, kill() {} }
  }

/** A service on a new project. */
export async function serviceInProcess(folder, onSend?) {
  const service = new AppService(workersInProcess(onSend), 1, console.error)
  onTestFinished(() => service.close())
  await service.use(Project.openOrCreate(folder))
  return service
}

/** Adds a run with no scores yet, as `hyslab slurm` does where there is a cluster. */
export async function addPausedRun(folder, draft) {
  const service = await serviceInProcess(folder)
  await prepareClusterRun(service, draft, resolveStudy(draft), [])
  await service.close()
}

async function commandInProcess(folder, args): Promise<Outcome> {
  const printed = { stdout: [], stderr: [] }
  const [stdout, stderr] = Object.values(printed).map(
    (chunks) => new Writable({ write: (chunk, _, done) => (chunks.push(chunk), done()) }),
  )
  const spies = [
    vi.spyOn(process, 'stdout', 'get').mockReturnValue(stdout),
    vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr),
    vi.spyOn(console, 'log').mockImplementation((...words) => stdout.write(`${format(...words)}\n`)),
    vi.spyOn(console, 'error').mockImplementation((...words) => stderr.write(`${format(...words)}\n`)),
    vi.spyOn(fork, 'forkedWorkers').mockReturnValue(workersInProcess()),
  ]
  const [home, switchOff] = [process.cwd(), accelerate()]
  process.chdir(folder)
  try {
    const code = await runProgram(args)
    return {
      code,
      stdout: String(Buffer.concat(printed.stdout)),
      stderr: String(Buffer.concat(printed.stderr)),
    }
  } finally {
    process.chdir(home)
    switchOff()
    for (const spy of spies) spy.mockRestore()
  }
}

/** Its `hyslab` and `succeed` run in this process, one at a time. Its `start` and `type` run the built command. */
export class InProcessSandbox extends Sandbox {
  private last: Promise<unknown> = Promise.resolve()

  override hyslab(...args: string[]): Promise<Outcome> {
    return (this.last = this.last.then(() => commandInProcess(this.folder, args)))
  }
}
