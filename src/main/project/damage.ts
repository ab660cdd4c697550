// Which files of a project are no longer as they were written.
import { existsSync, readdirSync } from 'node:fs'
import { formatFew, InputError } from '../../core/base'
import { ifPresent } from '../disk'
import { confine } from './confine'
import { RunFolder } from './run-folder'

const MOST_NAMED = 10

function damageOfRun(folder: string, id: string): string[] {
  const record = `runs/${id}/run.json`
  try {
    const isDamaged = existsSync(confine(folder, record)) && RunFolder.open(folder, id).isDamaged()
    return isDamaged ? [`runs/${id}/scores.npy`] : []
  } catch (error) {
    if (error instanceof InputError) return [record]
    throw error
  }
}

/** A warning for whoever passes the project on. `damagedData` are found by a job, since data files can be large. */
export function describeDamage(folder: string, damagedData: string[]): string | undefined {
  const runIds = ifPresent(() => readdirSync(confine(folder, 'runs'))) ?? []
  const names = [...damagedData, ...runIds.flatMap((id) => damageOfRun(folder, id))]
  if (names.length === 0) return undefined
  return `${formatFew(names, MOST_NAMED)} ${names.length > 1 ? 'are' : 'is'} damaged or missing, in the project and so in this copy. Restore from a backup, import the data again or resume the run, and export again.`
}
