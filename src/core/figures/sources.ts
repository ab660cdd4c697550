import { z } from 'zod'
import type { Figure } from './figure'
import type { Layout } from './layout'

export const idSchema = z.string().regex(/^[\w-]{1,64}$/)
export const draftSchema = z.record(z.string(), z.unknown())
const index = z.int().min(0)

export const trainingShape = { runId: idSchema, point: index, realisation: index }

/** What a figure, and the table behind it, is made from. */
export const figureSourceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('run'), runId: idSchema }),
  z.object({
    kind: z.literal('comparison'),
    runs: z
      .array(z.object({ runId: idSchema, name: z.string() }))
      .min(1)
      .max(20),
  }),
  z.object({ kind: z.literal('point'), ...trainingShape, target: index }),
  z.object({ kind: z.literal('device'), draft: draftSchema }),
])

export type FigureSource = z.output<typeof figureSourceSchema>

/** `layout` lists what can be picked, for a figure of runs. */
export interface FigureView {
  figure: Figure
  layout?: Layout
}

export const figureFormats = ['svg', 'pdf', 'png'] as const
export type FigureFormat = (typeof figureFormats)[number]
export const dpiLimits = { min: 50, usual: 600, max: 2400 }
