import { printable } from '../../core/data/wording'
import { Project } from '../project/project'
import type { AppService } from '../service'
import { inColumns, printText } from './output'
import { report } from './report'
import { withService } from './session'
import { tell, warnOfProject } from './tell'

/** The newest first. */
export const listRuns = (service: AppService) =>
  service.view().runs.map(({ id, study, state, createdAt }) => ({ id, name: study.name, state, createdAt }))

export function runsCommand(folder: string): Promise<void> {
  return withService(undefined, async (service) => {
    await service.use(Project.open(folder, warnOfProject))
    const runs = listRuns(service)
    report({ runs })
    if (runs.length === 0) return tell(`${folder} has no runs.`)
    await printText(inColumns(runs.map(({ id, state, name }) => [id, state, printable(name)])).join('\n'))
  })
}
