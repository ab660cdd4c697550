import { closest } from 'fastest-levenshtein'
import { z } from 'zod'
import type { StudyData } from '../data/file-settings'
import { deviceKindOf } from '../devices/registry'
import { InputError, type Problem } from '../input-error'
import { taskKindOf } from '../tasks/registry'
import { sweepProblems } from './checks'
import { objectSchemasOf, kindDefaultsOf } from './fields'
import { isRecord, valueAt, withValue } from './paths'
import { settingProblems } from './rules'
import { studySchema, type Study } from './schema'
import { inputCountOf } from './shape'
import { cornersOf } from './sweep'

function withKindDefaults(draft: Record<string, unknown>): unknown {
  const firstMaskRow = valueAt(draft, 'input.mask.0')
  const defaults = {
    'device.kind': 'two-branch',
    'input.maskLength': (Array.isArray(firstMaskRow) && firstMaskRow.length) || undefined,
    ...kindDefaultsOf(draft),
  }
  return Object.entries(defaults).reduce((study, [path, value]) => {
    const section = study[path.split('.')[0]]
    const isOpen = section === undefined || (isRecord(section) && valueAt(study, path) === undefined)
    return isOpen ? withValue(study, path, value) : study
  }, draft)
}

/** The keys that the object at `path` may have. */
function keysAt(schema: z.core.$ZodType | undefined, path: PropertyKey[], value: unknown): string[] {
  const [key, ...rest] = path
  const inner = () => valueAt(value, String(key))
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const options = schema.options as z.ZodObject[]
    return keysAt(
      options.find(({ shape }) => shape.kind.value === valueAt(value, 'kind')) ?? options[0],
      path,
      value,
    )
  }
  if (schema instanceof z.ZodObject)
    return key === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(key)], rest, inner())
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest, inner())
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest, inner())
  const isWrapped =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault
  return isWrapped ? keysAt(schema.unwrap(), path, value) : []
}

function problemsOf(issue: z.core.$ZodIssue, draft: unknown): Problem[] {
  const path = issue.path.join('.')
  if (issue.code !== 'unrecognized_keys') return [{ path, message: issue.message }]
  const schemas = objectSchemasOf(draft)
  const here = keysAt(studySchema, issue.path, draft)
  return issue.keys.map((key) => {
    const home = Object.keys(schemas).find(
      (section) => path in schemas && Object.hasOwn(schemas[section].shape, key),
    )
    const nearest = home ? `${home}.${key}` : closest(key.slice(0, 100), here)
    const hint = home === '' ? `It belongs at the top of the study.` : `Did you mean "${nearest}"?`
    return { path: path ? `${path}.${key}` : key, message: `Unknown key. ${hint}` }
  })
}

/** Throws the first problem of each setting, if there are any. */
function refuse(problems: Problem[]): void {
  const firsts = problems.filter(({ path }, i) => problems.findIndex((other) => other.path === path) === i)
  if (firsts.length > 0) throw new InputError(firsts)
}

/** Checks each setting and fills in the defaults that need no data. */
export function parseStudy(draft: unknown): Study {
  if (!isRecord(draft))
    throw new InputError('A study must be a JSON object, such as {"task": {"kind": "capacity"}}.')
  const result = studySchema.safeParse(withKindDefaults(draft))
  if (!result.success) refuse(result.error.issues.slice(0, 50).flatMap((issue) => problemsOf(issue, draft)))
  const study = result.data as Study
  refuse(sweepProblems(study))
  return study
}

function withValues(study: Study, values: Record<string, unknown> = {}): Study {
  return parseStudy(Object.entries(values).reduce((at, entry) => withValue(at, ...entry), study))
}

/** The study as it will run. `data` holds the tables of the files that it names. */
export function resolveStudy(draft: unknown, data: StudyData = {}): Study {
  const parsed = parseStudy(draft)
  const [task, device] = [taskKindOf(parsed.task), deviceKindOf(parsed.device)]
  const isGiven = (path: string) => valueAt(draft, path) !== undefined
  const withTask = withValues(parsed, task.fitToData?.(cornersOf(parsed), isGiven, data.task))
  const study = withValues(
    withTask,
    device.fitToData?.(withTask, isGiven, data.device, inputCountOf(withTask)),
  )
  const corners = cornersOf(study)
  refuse(corners.flatMap(settingProblems))
  const dataUses = new Map(corners.map((at) => [JSON.stringify([at.task, at.split]), at]))
  for (const at of dataUses.values()) task.checkData?.(at.task, at.split, data.task)
  device.recording?.states(study, data.device)
  return study
}
