import { z } from 'zod'
import { anObject, expecting, numberBetween, oneOf, shortText, trueOrFalse } from '../base'

const figureStyles = ['bars', 'histogram', 'lines', 'stacked', 'map'] as const
export const palettes = ['viridis', 'cividis', 'plasma', 'magma'] as const

/** In millimetres. */
export const columnWidths = {
  'One column, IOP and APS': 86,
  'One column, Nature': 89,
  'One and a half columns': 140,
  'Two columns, APS': 178,
  'Two columns, Nature': 183,
}

const scaleSettingsSchema = z
  .strictObject(
    {
      label: shortText,
      min: numberBetween(),
      max: numberBetween(),
      log: trueOrFalse,
      /** Adds a first panel that ends here. */
      closeUp: numberBetween(),
    },
    anObject,
  )
  .partial()

const scaleSettings = scaleSettingsSchema
  .refine(({ min = -Infinity, max = Infinity }) => min < max, 'The lower limit must be below the upper one.')
  .refine(
    ({ min = 1, max = 1, log }) => !log || (min > 0 && max > 0),
    'A logarithmic scale cannot reach zero or below. Use positive limits, or a linear scale.',
  )

/** Labels and limits go by quantity, so that they never end up on an axis that shows something else. */
export const figureSettingsSchema = z
  .strictObject(
    {
      title: shortText,
      panelTitles: z.record(z.string(), shortText, anObject),
      style: oneOf(figureStyles),
      metrics: z.array(z.string(), expecting('a list of metrics, such as ["C2", "C3"]')).max(200),
      slices: z.record(z.string(), numberBetween(), anObject),
      scales: z.record(z.string(), scaleSettings, anObject),
      diagonals: trueOrFalse,
      palette: oneOf(palettes),
      width: numberBetween(50, 500),
      height: numberBetween(30, 1000),
      fontSize: numberBetween(4, 24),
    },
    anObject,
  )
  .partial()

export type FigureSettings = z.output<typeof figureSettingsSchema>
/** The settings that belong to a whole page. The others belong to each of its panels. */
export type PageSettings = Pick<FigureSettings, 'title' | 'width' | 'height' | 'fontSize'>
type ScaleSettings = z.output<typeof scaleSettingsSchema>
export type FigureStyle = (typeof figureStyles)[number]
export type Palette = (typeof palettes)[number]

export const pageDefaults = { width: 140, fontSize: 8 }

export function scaleSettingsOf({ scales = {} }: FigureSettings, quantity: string): ScaleSettings {
  return Object.hasOwn(scales, quantity) ? scales[quantity] : {}
}
