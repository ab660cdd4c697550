import { valueAt, withValue } from '../base'
import type { StudyData } from '../data/file-settings'
import { deviceKindOf } from '../devices/registry'
import { fitterOf } from '../fitting/registry'
import { taskKindOf } from '../tasks/registry'
import { parseStudy, refuseAny } from './parse'
import { settingProblems } from './rules'
import type { Study } from './schema'
import { inputCountOf } from './shape'
import { listCorners } from './sweep'

function withValues(study: Study, values: Record<string, unknown> = {}): Study {
  return parseStudy(Object.entries(values).reduce((at, entry) => withValue(at, ...entry), study))
}

/** The study as it will run: parsed, fitted to its files, and held to every rule. `data` has those files' tables. */
export function resolveStudy(draft: unknown, data: StudyData = {}): Study {
  const parsed = parseStudy(draft)
  const [task, device] = [taskKindOf(parsed.task), deviceKindOf(parsed.device)]
  const isGiven = (path: string) => valueAt(draft, path) !== undefined
  const withTask = withValues(parsed, task.fitToData?.(listCorners(parsed), isGiven, data.task))
  const study = withValues(
    withTask,
    fitterOf(parsed.device)?.fitSettings(withTask, isGiven, data.device, inputCountOf(withTask)),
  )
  const corners = listCorners(study)
  refuseAny(corners.flatMap(settingProblems))
  const dataUses = new Map(corners.map((at) => [JSON.stringify([at.task, at.split]), at]))
  for (const at of dataUses.values()) task.validateData?.(at.task, at.split, data.task)
  device.recording?.readStates(study, data.device)
  return study
}
