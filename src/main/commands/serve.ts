import { once } from 'node:events'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { buildPaths } from '../build-paths'
import { Project } from '../project/project'
import { startServer } from '../server/server'
import { withService } from './session'
import { tell, warnOfProject } from './tell'

export function serveCommand(
  folder = join(homedir(), 'hysteresis-lab-project'),
  { port = 0, workers }: { port?: number; workers?: number } = {},
): Promise<void> {
  return withService(workers, async (service, stopped) => {
    const server = await startServer(service, buildPaths.pages, port)
    try {
      await service.use(Project.openOrCreate(folder, warnOfProject))
      tell(`Serving ${folder}. Open this address in a browser on this machine. Ctrl-C stops.`)
      console.log(server.url)
      if (!stopped.aborted) await once(stopped, 'abort')
    } finally {
      server.close()
    }
  })
}
