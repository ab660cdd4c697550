import { z } from 'zod'
import { pageDefaults, type FigureSettings } from '../study/figure-settings'
import type { Figure } from './figure'
import type { PlotPlan } from './plot-plan'

export const idSchema = z.string().regex(/^[\w-]{1,64}$/)
export const draftSchema = z.record(z.string(), z.unknown())
const index = z.int().min(0)

export const maskChoiceShape = { runId: idSchema, point: index, realisation: index }

export type MaskChoice = z.output<z.ZodObject<typeof maskChoiceShape>>

/** What a panel, and the table behind it, is made from. */
export const figureSourceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('run'), runId: idSchema }),
  z.object({
    kind: z.literal('comparison'),
    runs: z
      .array(z.object({ runId: idSchema, name: z.string() }))
      .min(1)
      .max(20),
  }),
  z.object({ kind: z.literal('point'), ...maskChoiceShape, target: index }),
  z.object({ kind: z.literal('device'), draft: draftSchema }),
  z.object({ kind: z.literal('fit'), draft: draftSchema }),
])

export type FigureSource = z.output<typeof figureSourceSchema>

/** Page widths, in millimetres for each point of font size. */
const DETAIL_WIDTHS: Partial<Record<FigureSource['kind'], number>> = { device: 20.5, point: 17.5, fit: 22 }

/** The view of a device or of a point has other panels than the study's figure, so it shares only the font size. */
export function settingsFor({ kind }: FigureSource, ofStudy: FigureSettings): FigureSettings {
  const { fontSize = pageDefaults.fontSize } = ofStudy
  const millimetresPerPoint = DETAIL_WIDTHS[kind]
  return millimetresPerPoint ? { fontSize, width: millimetresPerPoint * fontSize } : ofStudy
}

/** What a form can change about a figure of runs. Metrics go by their ids. */
export interface PlotChoices extends Omit<PlotPlan, 'metrics' | 'available'> {
  metrics: string[]
  available: string[]
  /** Of the available metrics, in their order. */
  labels: string[]
}

export interface FigureView {
  figure: Figure
  layout?: PlotChoices
}

export const figureFormats = ['svg', 'pdf', 'png'] as const
export type FigureFormat = (typeof figureFormats)[number]
export const dpiLimits = { min: 50, usual: 600, max: 2400 }
