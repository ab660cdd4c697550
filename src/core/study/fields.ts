import { z } from 'zod'
import { deviceKinds, deviceSchemas } from '../devices/registry'
import { subscript } from '../figures/numbers'
import { taskKinds, taskSchemas } from '../tasks/registry'
import type { TaskDefaults } from '../tasks/task-kind'
import { valueAt } from './paths'
import { studySchema } from './schema'
import { descriptions, type Description } from './setting'

export interface Field extends Description {
  path: string
  default?: unknown
  schema: z.ZodType
}

export interface Section {
  title: string
  fields: Field[]
}

function ofKind(schemas: readonly z.ZodObject[], kind: unknown): z.ZodObject {
  return schemas.find((schema) => (schema.shape.kind as z.ZodLiteral).value === kind) ?? schemas[0]
}

/** The schema of each object in a study, by its path, for the task and device kinds that the study names. */
export function objectSchemasOf(study: unknown): Record<string, z.ZodObject> {
  const { input, network, readout, split, search } = studySchema.shape
  return {
    task: ofKind(taskSchemas, valueAt(study, 'task.kind')),
    device: ofKind(deviceSchemas, valueAt(study, 'device.kind')),
    input: input.unwrap(),
    readout: readout.unwrap(),
    split: split.unwrap(),
    '': studySchema,
    network: network.unwrap(),
    search: search.unwrap(),
  }
}

/** The defaults in which the study's kinds of task and device differ from the shared ones. */
export function kindDefaultsOf(study: unknown): TaskDefaults {
  const of = (kinds: Record<string, { defaults?: TaskDefaults }>, path: string) =>
    Object.entries(kinds).find(([name]) => name === valueAt(study, path))?.[1].defaults
  return { ...of(taskKinds, 'task.kind'), ...of(deviceKinds, 'device.kind') }
}

export function sectionsOf(study: unknown): Section[] {
  const ownDefaults = kindDefaultsOf(study)
  return Object.entries(objectSchemasOf(study)).map(([prefix, { shape }]) => ({
    title: prefix ? prefix[0].toUpperCase() + prefix.slice(1) : 'Ensemble',
    fields: Object.entries(shape as Record<string, z.ZodType>).flatMap(([key, schema]) => {
      const description = descriptions.get(schema)
      if (!description) return []
      const path = prefix ? `${prefix}.${key}` : key
      const initial = path in ownDefaults ? ownDefaults[path] : schema.safeParse(undefined).data
      return [{ ...description, path, schema, default: initial }]
    }),
  }))
}

/** Every numeric setting. Each item of a list counts as one, such as `readout.stateDelays.0`. */
export function sweepableFields(study: unknown): Field[] {
  return sectionsOf(study)
    .flatMap(({ fields }) => fields)
    .flatMap((field): Field[] => {
      if (field.type !== 'integers' && field.type !== 'numbers') {
        const isNumeric = ['number', 'integer'].includes(field.type) || typeof field.default === 'number'
        return isNumeric ? [field] : []
      }
      const items = valueAt(study, field.path) ?? field.default
      const { element } = (field.schema as z.ZodDefault<z.ZodArray<z.ZodNumber>>).unwrap()
      return (Array.isArray(items) ? items : []).map((item: unknown, index) => ({
        path: `${field.path}.${index}`,
        label:
          field.type === 'numbers'
            ? `${field.label}, c${subscript(index)}`
            : `${field.label.replace(/s$/, '')} ${index + 1}`,
        help: field.help,
        type: field.type === 'numbers' ? 'number' : 'integer',
        schema: element,
        default: item,
      }))
    })
}
