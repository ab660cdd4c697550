import { z } from 'zod'
import { type FigureSettings, pageDefaults, type ScaleRole } from '../study/figure-settings'
import type { Study } from '../study/schema'
import type { Figure, LegendEntry, Scale } from './figure'
import type { PlotPlan } from './plot-plan'

export const idSchema = z.string().regex(/^[\w-]{1,64}$/)
export const draftSchema = z.record(z.string(), z.unknown())
const index = z.int().min(0)

export const MOST_OVERLAID = 20

export const maskChoiceShape = { runId: idSchema, point: index, realisation: index }

export type MaskChoice = z.output<z.ZodObject<typeof maskChoiceShape>>

/** What a panel, and the table behind it, is made from. */
export const figureSourceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('run'), runId: idSchema }),
  z.object({
    kind: z.literal('comparison'),
    runs: z
      .array(z.object({ runId: idSchema, name: z.string().optional() }))
      .min(1)
      .max(MOST_OVERLAID),
    /** Puts the task's main metric before the usual ones. A saved overlay that lacks this keeps its plots and letters. */
    addsHeadline: z.boolean().optional(),
  }),
  /** `metric` is the one whose spread is shown, by default that of the target. */
  z.object({ kind: z.literal('point'), ...maskChoiceShape, target: index, metric: z.string().optional() }),
  z.object({ kind: z.literal('device'), draft: draftSchema }),
  z.object({ kind: z.literal('fit'), draft: draftSchema }),
  z.object({ kind: z.literal('recording'), runId: idSchema }),
])

export type FigureSource = z.output<typeof figureSourceSchema>

export const overlayOf = (runIds: string[]): FigureSource => ({
  kind: 'comparison',
  runs: runIds.map((runId) => ({ runId })),
  addsHeadline: true,
})

export function runIdsOf(source: FigureSource): string[] {
  if ('runs' in source) return source.runs.map(({ runId }) => runId)
  return 'runId' in source ? [source.runId] : []
}

/** Page widths, in millimetres for each point of font size. */
const DETAIL_WIDTHS: Partial<Record<FigureSource['kind'], number>> = {
  device: 20.5,
  point: 17.5,
  fit: 22,
  recording: 22,
}

/** The view of a device or of a point has other panels than the study's figure, so it shares only the font size. */
export function settingsFor({ kind }: Pick<FigureSource, 'kind'>, ofStudy: FigureSettings): FigureSettings {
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

/** A mask that a figure shows in detail, with the settings of its sweep point. */
export interface ShownMask {
  choice: MaskChoice
  study: Study
}

/** What one source gives. */
export interface SourceView {
  figure: Figure
  layout?: PlotChoices
  mask?: ShownMask
}

/** What a form can change about one panel of a page, with the texts that it has by default. */
export interface PanelChoices {
  /** Of its plots, such as "(a)" or "(b–d)". */
  letters: string
  layout?: PlotChoices
  /** Its tables can be exported with the figure. */
  mask?: ShownMask
  titles: { key: string; title?: string }[]
  scales: RoledScale[]
  legend: LegendEntry[]
}

export interface RoledScale {
  role: ScaleRole | 'right'
  scale: Scale
}

/** `layout` is that of a page with one panel. */
export interface FigureView extends Omit<SourceView, 'mask'> {
  panels: PanelChoices[]
}

export const figureFormats = ['svg', 'pdf', 'png'] as const
export type FigureFormat = (typeof figureFormats)[number]
export const dpiLimits = { min: 50, usual: 600, max: 2400 }
