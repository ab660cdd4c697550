// The study format as a JSON Schema, with which an editor completes and checks a study file.
import { z } from 'zod'
import { descriptions, type Kind } from '../base'
import { deviceRegistry } from '../devices/registry'
import { modelLabels } from '../fitting/models/registry'
import { taskRegistry } from '../tasks/registry'
import { studySchema } from './schema'

type JsonSchema = z.core.JSONSchema.BaseSchema

const kindsByKey = new Map<unknown, Kind>(
  [...taskRegistry.all, ...deviceRegistry.all].map((kind) => [kind.schema.shape.kind, kind]),
)

/** Adds what the form says of a setting, or of a kind of task or device. */
function describe(schema: z.core.$ZodType, json: JsonSchema, key?: string | number): void {
  // A default can depend on the task, the device or the data, and an editor would fill in the wrong one.
  delete json.default
  const words = descriptions.get(schema as z.ZodType) ?? kindsByKey.get(schema)
  if (!words) return
  Object.assign(json, { title: words.label, description: words.help })
  // The device's schema cannot see the list of models.
  if (key === 'model') json.enum = Object.keys(modelLabels)
}

/** It knows each key with its type and its bounds. The rules between settings are checked when a study is used. */
export function studyJsonSchema(): JsonSchema {
  const [usualDevice, ...otherDevices] = deviceRegistry.all.map(({ schema }): z.ZodObject => schema)
  const asWritten = studySchema.extend({
    $schema: z.string().optional(),
    device: z.union([usualDevice.partial({ kind: true }), ...otherDevices]).optional(),
  })
  return {
    title: 'A study of Hysteresis Lab',
    ...z.toJSONSchema(asWritten, {
      io: 'input',
      target: 'draft-7',
      override: ({ zodSchema, jsonSchema, path }) => describe(zodSchema, jsonSchema, path.at(-1)),
    }),
  }
}
