import { extname } from 'node:path'
import { InputError } from '../../core/input-error'
import { Project } from '../project/project'
import { checkDestination, STANDARD_OUTPUT, writeSummary } from './csv-output'
import { tellOfSvd } from './follow-run'
import { tell, withService } from './session'

export function exportCommand(folder: string, { out, run }: { out: string; run?: string }): Promise<void> {
  if (out !== STANDARD_OUTPUT && extname(out).toLowerCase() !== '.csv')
    throw new InputError(`Cannot export to ${out}: only CSV is supported. Give a name that ends in .csv.`)
  checkDestination(out, [])
  return withService(undefined, async (service) => {
    await service.use(Project.open(folder))
    const ids = service.view().runs.map(({ id }) => id)
    if (ids.length === 0) throw new InputError(`${folder} has no runs. Make one with "hyslab run".`)
    const id = run ?? ids[0]
    if (!ids.includes(id))
      throw new InputError(`${folder} has no run "${id}". Choose from ${ids.join(', ')}.`)
    const table = service.scores(id)
    const advice = `To finish it: hyslab resume "${folder}"`
    if (table.done === 0) throw new InputError(`Run ${id} has no scores yet. ${advice}`)
    if (table.done < table.total)
      tell(`Run ${id} has only ${table.done} of ${table.total} trainings. ${advice}`)
    tellOfSvd(table)
    writeSummary(table, out)
  })
}
