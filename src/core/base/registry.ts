import { z } from 'zod'

/** The settings of one kind of task or device. The key `kind` names it. */
export type KindSchema = z.ZodObject<{ kind: z.ZodLiteral<string> }, z.core.$strict>

export interface Kind<S extends KindSchema = KindSchema> {
  schema: S
  label: string
  help: string
  /** Where it departs from a study's shared defaults, by path. `undefined` marks a setting fitted to the data. */
  defaults?: Record<string, unknown>
  /** What a form fills in when this kind is chosen. */
  starter?: object
}

export const kindName = ({ schema }: Kind) => schema.shape.kind.value

/** The one place that tells kinds apart by name. Elsewhere, ask a kind what it can do. */
export function createRegistry<K extends Kind>(all: readonly K[]) {
  const byName = new Map<unknown, K>(all.map((kind) => [kindName(kind), kind]))
  const schemas = all.map(({ schema }) => schema) as [K['schema'], ...K['schema'][]]
  return {
    all,
    schema: z.discriminatedUnion('kind', schemas, {
      error: `Choose a kind: ${[...byName.keys()].join(', ')}.`,
    }),
    /** The first kind stands in for an unknown name, so that a faulty draft still has a form. */
    named: (name: unknown): K => byName.get(name) ?? all[0],
  }
}
