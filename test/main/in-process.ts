import { onTestFinished } from 'vitest'
import { resolveStudy } from '../../src/core/study/resolve'
import { Project } from '../../src/main/project/project'
import { prepareClusterRun } from '../../src/main/runs/cluster'
import { AppService } from '../../src/main/service'
import { createMessageHandler } from '../../src/main/workers/message-handler'

/** A service on a new project, whose workers are in this process. `onSend` sees each message, and may delay it. */
export async function serviceInProcess(folder, onSend = (message) => message) {
  const startWorker = ({ onMessage }) => {
    const handle = createMessageHandler()
    const send = async (message) => {
      await onSend(message)
      handle(structuredClone(message), (answer) => setImmediate(onMessage, answer))
    }
    return { send, kill() {} }
  }
  const service = new AppService(startWorker, 1, console.error)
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
