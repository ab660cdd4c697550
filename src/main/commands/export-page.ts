// Which runs, and which figure of them, the options of `hyslab export` ask for.
import type { Request } from '../../core/api'
import { InputError } from '../../core/base'
import { printable, quoted } from '../../core/data/wording'
import {
  type FigurePage,
  MOST_PANELS,
  type NamedPage,
  pageOf,
  panelOfRun,
  readSavedFigure,
  runIdsOn,
  WIDE_PAGE,
} from '../../core/figures/document'
import { type FigureSource, settingsFor } from '../../core/figures/sources'
import type { FigureSettings } from '../../core/study/figure-settings'
import { parseStudy } from '../../core/study/parse'
import { studyAt } from '../../core/study/sweep'
import { taskKindOf } from '../../core/tasks/registry'
import { commandAdvice } from '../command-advice'
import { figureSettingsOf } from '../figures'
import { AppService } from '../service'
import { withSetting } from './setting-flag'
import { warn } from './tell'

export interface PageOptions {
  runs?: string
  figure?: string
  set?: string[]
  view?: 'device' | 'point' | 'fit' | 'summary'
  point?: number
  mask?: number
  target?: number
}

export type ChosenPage = Request<'figure'>

function requireScores(service: AppService, folder: string, id: string): string {
  const table = service.scores(id)
  const advice = `To finish it: ${commandAdvice('resume', folder)}`
  if (table.done === 0) throw new InputError(`Run ${id} has no scores yet. ${advice}`)
  if (table.done < table.total)
    warn('unfinished-run', `Run ${id} has only ${table.done} of ${table.total} trainings. ${advice}`)
  return id
}

/** By default the newest. */
export function chooseRun(service: AppService, folder: string, wanted?: string): string {
  const ids = service.view().runs.map(({ id }) => id)
  if (ids.length === 0) throw new InputError(`${folder} has no runs. Make one with "hyslab run".`)
  const id = wanted ?? ids[0]
  if (!ids.includes(id)) throw new InputError(`${folder} has no run "${id}". Choose from ${ids.join(', ')}.`)
  return requireScores(service, folder, id)
}

function withChanges(saved: FigureSettings, set: string[] = []): FigureSettings {
  const stray = set.find((setting) => !/^figure[.=]/.test(setting))
  if (stray)
    throw new InputError(`--set ${stray}: Only figure settings can change here, such as figure.width=86.`)
  return parseStudy(set.reduce(withSetting, { task: { kind: 'capacity' }, figure: saved })).figure
}

function findFigure(service: AppService, folder: string, wanted: string): NamedPage {
  const figures = service.project.figures().filter(({ isDeleted }) => !isDeleted)
  const found = figures.filter(({ id, name }) => name === wanted || id === wanted)
  if (found.length === 1) return readSavedFigure(found[0])
  if (found.length > 1)
    throw new InputError(
      `${found.length} figures are named "${wanted}". Rename one in the app, or give its id: ${found.map(({ id }) => printable(id)).join(', ')}.`,
    )
  const choice =
    figures.length > 0
      ? `Choose from ${figures.map(({ name }) => quoted(name)).join(', ')}.`
      : 'Make one in the app, or use --runs.'
  throw new InputError(`${folder} has no figure "${wanted}". ${choice}`)
}

function pageOfRuns(service: AppService, folder: string, list: string): FigurePage {
  const ids = list.split(/[\s,]+/).filter(Boolean)
  if (ids.length === 0 || ids.length > MOST_PANELS)
    throw new InputError(`--runs takes 1 to ${MOST_PANELS} ids of runs, with commas between them.`)
  const panels = ids.map((id) => panelOfRun(chooseRun(service, folder, id), figureSettingsOf(service, id)))
  return { panels, settings: ids.length > 1 ? WIDE_PAGE : {} }
}

/** Of `--runs` or `--figure`, if either is given. Each `--set` applies to the page and to all its panels. */
export function choosePageOfRuns(
  service: AppService,
  folder: string,
  { runs, figure, set }: PageOptions,
): ChosenPage | undefined {
  const saved = figure === undefined ? undefined : findFigure(service, folder, figure)
  if (saved) for (const id of runIdsOn(saved)) requireScores(service, folder, id)
  const page = saved ?? (runs === undefined ? undefined : pageOfRuns(service, folder, runs))
  if (!page) return undefined
  const panels = page.panels.map(({ source, settings }) => ({ source, settings: withChanges(settings, set) }))
  return { figure: { panels, settings: withChanges(page.settings, set) }, title: saved?.name }
}

export function choosePageOfRun(service: AppService, runId: string, options: PageOptions): ChosenPage {
  const { view, point = 0, mask: realisation = 0, target = 1 } = options
  const { study, axes, points } = service.scores(runId)
  if (point >= points) throw new InputError(`The run has no point ${point}. Choose from 0 to ${points - 1}.`)
  const { task } = studyAt(study, axes, point)
  const targets = taskKindOf(task).targetNames(task).length
  if (target > targets) throw new InputError(`The run has no target ${target}. Choose from 1 to ${targets}.`)
  const sources: Record<string, FigureSource> = {
    run: { kind: 'run', runId },
    point: { kind: 'point', runId, point, realisation, target: target - 1 },
    fit: { kind: 'fit', draft: { ...study, sweep: [] } },
    device: { kind: 'device', draft: { ...studyAt(study, axes, point), sweep: [] } },
  }
  const source = sources[view ?? 'run']
  return {
    figure: pageOf({
      source,
      settings: withChanges(settingsFor(source, figureSettingsOf(service, runId)), options.set),
    }),
  }
}
