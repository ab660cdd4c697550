import { unlessRefused, valueAt, withValue, withValues } from '../base'
import type { StudyData } from '../data/file-settings'
import { withTransposeAdvice } from '../data/transpose'
import { deviceKindOf, recordedOf } from '../devices/registry'
import { fitterOf } from '../fitting/fitters'
import { taskKindOf } from '../tasks/registry'
import { fitContextOf } from './fit-context'
import { foldsOf } from './folds'
import { generateSeries } from './masking'
import { inputTableOf } from './own-input'
import { parseStudy, refuseAny } from './parse'
import { fitShape } from './recording-shape'
import { driveProblems, settingProblems } from './rules'
import type { Study } from './schema'
import { listCorners } from './sweep'

const withFitted = (study: Study, values?: object) => parseStudy(withValues(study, { ...values }))

/** The same inputs through another mask match far less. */
const ANSWERS_MASK = 0.5

/** What the shape of a recording settles then counts as given. */
function withShape(draft: unknown, data: StudyData): unknown {
  const answersMask = () => {
    const asTrace = unlessRefused(() => fitAndCheck(withValue(draft, 'device.layout', 'trace'), data))
    return asTrace !== undefined && (recordedOf(asTrace.device)?.alignment?.match ?? 1) > ANSWERS_MASK
  }
  return withValues(
    draft,
    fitShape(parseStudy(draft), (path) => valueAt(draft, path) !== undefined, data, answersMask),
  )
}

function fitAndCheck(given: unknown, data: StudyData): Study {
  const draft = data.device ? withShape(given, data) : given
  const parsed = parseStudy(draft)
  const [task, device] = [taskKindOf(parsed.task), deviceKindOf(parsed.device)]
  const isGiven = (path: string) => valueAt(draft, path) !== undefined
  const inputs = inputTableOf(parsed, data)
  const withTask = withFitted(parsed, task.fitToData?.(listCorners(parsed), isGiven, inputs))
  // Aligning a recording generates the drive, which a study that breaks a rule may not have.
  if (device.recording) refuseAny(listCorners(withTask).flatMap(driveProblems))
  const fitted = fitterOf(parsed.device)?.fitSettings?.(withTask, isGiven, fitContextOf(withTask, data))
  const study = withFitted(withTask, fitted)
  const corners = listCorners(study)
  refuseAny(corners.flatMap(settingProblems))
  const dataUses = new Map(corners.map((at) => [JSON.stringify([at.task, at.split]), at]))
  for (const at of dataUses.values()) {
    task.validateData?.(at.task, at.split, inputs, at.seed)
    if (at.split.folds) foldsOf(at, generateSeries(at, data))
  }
  device.recording?.readStates(study, data.device)
  return study
}

/** The study as it will run: parsed, fitted to its files, and held to every rule. `data` has those files' tables. */
export function resolveStudy(draft: unknown, data: StudyData = {}): Study {
  return withTransposeAdvice(data, () => fitAndCheck(draft, data))
}
