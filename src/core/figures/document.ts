// A figure as a document: a page of panels, each with its own source and settings.
import { z } from 'zod'
import { InputError, shortText } from '../base'
import { type FigureSettings, figureSettingsSchema, pageKeys } from '../study/figure-settings'
import { figureSourceSchema, runIdsOf } from './sources'

export const MOST_PANELS = 26

/** A source with several plots, such as a map for each metric, fills several places on the page. */
const panelSchema = z.object({ source: figureSourceSchema, settings: figureSettingsSchema })

export const pageSchema = z.object({
  panels: z.array(panelSchema).max(MOST_PANELS),
  settings: figureSettingsSchema,
})
export const namedPageSchema = pageSchema.extend({ name: shortText })

export type PagePanel = z.output<typeof panelSchema>
export type FigurePage = z.output<typeof pageSchema>
export type NamedPage = z.output<typeof namedPageSchema>

/** As a project keeps it. Only its id and name are checked there, so that one damaged figure locks nothing else. */
export interface SavedFigure {
  id: string
  name: string
  isDeleted?: boolean
}

export function readSavedFigure(saved: SavedFigure): NamedPage {
  const { data, error } = namedPageSchema.safeParse(saved)
  if (data) return data
  const [issue] = error.issues
  const cause =
    issue.code === 'unrecognized_keys' ? `Remove the unknown key "${issue.keys[0]}".` : issue.message
  throw new InputError(
    `The figure "${saved.name}" is damaged in project.json, at "${issue.path.join('.')}": ${cause}`,
  )
}

/** The page of a source on its own. */
export function pageOf({ source, settings }: PagePanel): FigurePage {
  return { panels: [{ source, settings }], settings }
}

export const runIdsOn = ({ panels }: FigurePage) => [
  ...new Set(panels.flatMap(({ source }) => runIdsOf(source))),
]

/** Parts the settings of a lone figure into those of its page and those of its panel. */
export function splitSettings(settings: FigureSettings): Record<'page' | 'panel', FigureSettings> {
  const part = (isOfPage: boolean) =>
    Object.fromEntries(
      Object.entries(settings).filter(([key]) => pageKeys.some((known) => known === key) === isOfPage),
    )
  return { page: part(true), panel: part(false) }
}

/** A run's main plot, styled as its study's figure is. */
export function panelOfRun(runId: string, ofStudy: FigureSettings): PagePanel {
  return { source: { kind: 'run', runId }, settings: { ...splitSettings(ofStudy).panel, onePlot: true } }
}

/** As wide as two columns of a journal, for plots side by side. */
export const WIDE_PAGE = { width: 178 }
