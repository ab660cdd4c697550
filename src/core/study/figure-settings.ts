import { z } from 'zod'
import { anObject, expecting, integerBetween, numberBetween, oneOf, shortText, trueOrFalse } from '../base'

const figureStyles = ['bars', 'histogram', 'lines', 'stacked', 'map'] as const
export const palettes = ['viridis', 'cividis', 'plasma', 'magma'] as const
export const dashes = ['solid', 'dashed', 'dotted', 'dash-dot', 'long', 'sparse'] as const
export const markers = ['circle', 'square', 'triangle', 'diamond', 'none'] as const
/** Beside all the plots of a page. */
export const legendSides = ['above', 'below', 'right'] as const
/** Within a plot. */
export const legendCorners = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const
export const legendPlaces = [...legendSides, ...legendCorners, 'none'] as const
export const scaleRoles = ['horizontal', 'vertical', 'colour'] as const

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

const curveSettingsSchema = z
  .strictObject(
    {
      /** An empty one takes the curve out of the legend. */
      label: shortText,
      color: z.string(expecting('a colour such as "#0072b2"')).regex(/^#[0-9a-f]{6}$/i),
      dash: oneOf(dashes),
      marker: oneOf(markers),
    },
    anObject,
  )
  .partial()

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
      curves: z.record(z.string(), curveSettingsSchema, anObject),
      legend: oneOf(legendPlaces),
      /** Keeps a run to its main plot. */
      onePlot: trueOrFalse,
      diagonals: trueOrFalse,
      palette: oneOf(palettes),
      width: numberBetween(50, 500),
      height: numberBetween(30, 1000),
      fontSize: numberBetween(4, 24),
      columns: integerBetween(1, 8),
      sharedScales: z.array(oneOf(scaleRoles), expecting('a list, such as ["vertical", "colour"]')),
    },
    anObject,
  )
  .partial()

export type FigureSettings = z.output<typeof figureSettingsSchema>
/** The settings that belong to a whole page. The others belong to each of its panels, and `legend` to both. */
export const pageKeys = ['title', 'width', 'height', 'fontSize', 'columns', 'sharedScales', 'legend'] as const
export type PageSettings = Pick<FigureSettings, (typeof pageKeys)[number]>

export type Dash = (typeof dashes)[number]
export type Marker = (typeof markers)[number]
export type LegendSide = (typeof legendSides)[number]
export type LegendCorner = (typeof legendCorners)[number]
export type ScaleRole = (typeof scaleRoles)[number]
type CurveSettings = z.output<typeof curveSettingsSchema>
type ScaleSettings = z.output<typeof scaleSettingsSchema>
export type FigureStyle = (typeof figureStyles)[number]
export type Palette = (typeof palettes)[number]

export const pageDefaults = { width: 140, fontSize: 8 }

export function scaleSettingsOf({ scales = {} }: FigureSettings, quantity: string): ScaleSettings {
  return Object.hasOwn(scales, quantity) ? scales[quantity] : {}
}

export function curveSettingsOf({ curves = {} }: FigureSettings, key: string): CurveSettings {
  return Object.hasOwn(curves, key) ? curves[key] : {}
}
