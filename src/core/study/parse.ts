import { z } from 'zod'
import { InputError, isRecord, kindName, likeliestWord, valueAt, withValue, type Problem } from '../base'
import { deviceRegistry } from '../devices/registry'
import { modelNamed } from '../fitting/models/registry'
import { kindDefaultsOf, objectSchemasOf } from './fields'
import { studySchema, type Study } from './schema'
import { sweepProblems } from './sweep-rules'

function withKindDefaults(draft: Record<string, unknown>): unknown {
  const firstMaskRow = valueAt(draft, 'input.mask.0')
  const parameters = valueAt(draft, 'device.parameters')
  const defaults = {
    'device.kind': kindName(deviceRegistry.all[0]),
    'input.maskLength': (Array.isArray(firstMaskRow) && firstMaskRow.length) || undefined,
    'network.nodes':
      Object.values(isRecord(parameters) ? parameters : {}).find(Array.isArray)?.length || undefined,
    ...kindDefaultsOf(draft),
  }
  return Object.entries(defaults).reduce((study, [path, value]) => {
    const section = study[path.split('.')[0]]
    const isOpen = section === undefined || (isRecord(section) && valueAt(study, path) === undefined)
    return isOpen ? withValue(study, path, value) : study
  }, draft)
}

/** The keys that the object at `path` may have. */
function keysAt(schema: z.core.$ZodType | undefined, path: PropertyKey[]): string[] {
  const [key, ...rest] = path
  if (schema instanceof z.ZodObject)
    return key === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(key)], rest)
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest)
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest)
  const isWrapped =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault
  return isWrapped ? keysAt(schema.unwrap(), path) : []
}

function problemsOf(issue: z.core.$ZodIssue, draft: unknown): Problem[] {
  const path = issue.path.join('.')
  if (issue.code !== 'unrecognized_keys') return [{ path, message: issue.message }]
  const schemas = objectSchemasOf(draft)
  const { task, device } = schemas
  const here = keysAt(z.object({ ...studySchema.shape, task, device }), issue.path)
  return issue.keys.map((key) => {
    const home = Object.keys(schemas).find(
      (section) => path in schemas && Object.hasOwn(schemas[section].shape, key),
    )
    const nearest = home ? `${home}.${key}` : likeliestWord(key.slice(0, 100), here)
    const hint = home === '' ? `It belongs at the top of the study.` : `Did you mean "${nearest}"?`
    return { path: path ? `${path}.${key}` : key, message: `Unknown key. ${hint}` }
  })
}

/** Throws the first problem of each setting, if there are any. */
export function refuseAny(problems: Problem[]): void {
  const firsts = problems.filter(({ path }, i) => problems.findIndex((other) => other.path === path) === i)
  if (firsts.length > 0) throw new InputError(firsts)
}

/** Checks each setting and fills in the defaults that need no data. */
export function parseStudy(draft: unknown): Study {
  if (!isRecord(draft))
    throw new InputError('A study must be a JSON object, such as {"task": {"kind": "capacity"}}.')
  // That key is for editors, and no setting.
  const settings = Object.fromEntries(Object.entries(draft).filter(([key]) => key !== '$schema'))
  const result = studySchema.safeParse(withKindDefaults(settings))
  if (!result.success)
    refuseAny(result.error.issues.slice(0, 50).flatMap((issue) => problemsOf(issue, draft)))
  const study = result.data as Study
  // The device's schema cannot see the list of models, so an unknown one is refused here.
  if ('model' in study.device && study.device.model !== 'auto') modelNamed(study.device.model)
  refuseAny(sweepProblems(study))
  return study
}
