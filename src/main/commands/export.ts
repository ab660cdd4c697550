import { extname } from 'node:path'
import type { runTables } from '../../core/api'
import { InputError } from '../../core/base'
import {
  dpiLimits,
  type FigureFormat,
  figureFormats,
  type FigureSource,
  settingsFor,
} from '../../core/figures/sources'
import { type MaskTable, maskTables } from '../../core/results/mask-table-titles'
import type { FigureSettings } from '../../core/study/figure-settings'
import { parseStudy } from '../../core/study/parse'
import { studyAt } from '../../core/study/sweep'
import { taskKindOf } from '../../core/tasks/registry'
import {
  bestDriveExport,
  csvExport,
  devicePageExport,
  type Export,
  figureExport,
  maskTableExport,
  projectExport,
} from '../exports'
import { figureSettingsOf } from '../figures'
import { Project } from '../project/project'
import { loadWarnings } from '../runs/run-warnings'
import type { AppService } from '../service'
import { checkOutput, fillOutput, STANDARD_OUTPUT } from './output'
import { withService } from './session'
import { withSetting } from './setting-flag'
import { tell, tellWarnings } from './tell'

type RunTable = (typeof runTables)[number]

export interface ExportOptions {
  out: string
  run?: string
  dpi?: number
  set?: string[]
  view?: 'device' | 'point' | 'fit' | 'summary'
  table?: RunTable | MaskTable | 'best-drive'
  point?: number
  mask?: number
  target?: number
}

const FORMATS = ['csv', ...figureFormats, 'html', 'zip']

/** Refuses a flag that the rest of the command would ignore, since the file would not be what was asked for. */
function refuseContradictions(format: string, options: ExportOptions): void {
  const { out, view, table } = options
  const isFigure = (figureFormats as readonly string[]).includes(format)
  const isOfMask = view === 'point' || (table !== undefined && Object.hasOwn(maskTables, table))
  if (format === 'html' && view !== 'summary')
    throw new InputError('An .html file is the summary of a measured device. Add --view summary.')
  const figure = 'a figure (.svg, .pdf or .png)'
  const needs: [keyof ExportOptions, isMet: boolean, need: string][] = [
    ['run', format !== 'zip', 'a table or a figure, since a zip file holds every run'],
    view === 'summary' ? ['view', format === 'html', 'an .html file'] : ['view', isFigure, figure],
    ['set', isFigure, figure],
    ['dpi', isFigure, figure],
    ['table', format === 'csv', 'a .csv file'],
    ['point', isOfMask || view === 'device', '--view point or device, or a --table of one mask'],
    ['mask', isOfMask, '--view point, or a --table of one mask'],
    ['target', view === 'point', '--view point'],
  ]
  for (const [flag, isMet, need] of needs)
    if (options[flag] !== undefined && !isMet)
      throw new InputError(
        `--${flag} does not apply to this export to ${out}. It needs ${need}. Change that, or leave it out.`,
      )
}

function chosenRun(service: AppService, folder: string, wanted?: string): string {
  const ids = service.view().runs.map(({ id }) => id)
  if (ids.length === 0) throw new InputError(`${folder} has no runs. Make one with "hyslab run".`)
  const id = wanted ?? ids[0]
  if (!ids.includes(id)) throw new InputError(`${folder} has no run "${id}". Choose from ${ids.join(', ')}.`)
  const table = service.scores(id)
  const advice = `To finish it: hyslab resume "${folder}"`
  if (table.done === 0) throw new InputError(`Run ${id} has no scores yet. ${advice}`)
  if (table.done < table.total)
    tell(`Run ${id} has only ${table.done} of ${table.total} trainings. ${advice}`)

  return id
}

function chosenSettings(saved: FigureSettings, set: string[] = []) {
  const stray = set.find((setting) => !/^figure[.=]/.test(setting))
  if (stray)
    throw new InputError(`--set ${stray}: Only figure settings can change here, such as figure.width=86.`)

  const changed = set.reduce(withSetting, { task: { kind: 'capacity' }, figure: saved })
  return parseStudy(changed).figure
}

function exportOf(service: AppService, runId: string, format: string, options: ExportOptions): Export {
  const {
    view,
    table = 'summary',
    point = 0,
    mask: realisation = 0,
    target = 1,
    dpi = dpiLimits.usual,
  } = options
  const mask = { runId, point, realisation }
  if (format === 'html') return devicePageExport(service, { runId })
  if (table === 'best-drive') return bestDriveExport(service, runId)
  if (format === 'csv')
    return Object.hasOwn(maskTables, table)
      ? maskTableExport(service, { ...mask, table: table as MaskTable })
      : csvExport(service, { runId, table: table as RunTable })
  const { study, axes, points } = service.scores(runId)
  if (point >= points) throw new InputError(`The run has no point ${point}. Choose from 0 to ${points - 1}.`)
  const { task } = studyAt(study, axes, point)
  const targets = taskKindOf(task).targetNames(task).length
  if (target > targets) throw new InputError(`The run has no target ${target}. Choose from 1 to ${targets}.`)
  const sources: Record<string, FigureSource> = {
    run: { kind: 'run', runId },
    point: { kind: 'point', ...mask, target: target - 1 },
    fit: { kind: 'fit', draft: { ...study, sweep: [] } },
    device: { kind: 'device', draft: { ...studyAt(study, axes, point), sweep: [] } },
  }
  const source = sources[view ?? 'run']
  const settings = chosenSettings(settingsFor(source, figureSettingsOf(service, runId)), options.set)
  return figureExport(service, { source, settings, format: format as FigureFormat, dpi })
}

export function exportCommand(folder: string, options: ExportOptions): Promise<void> {
  const { out } = options
  const format = out === STANDARD_OUTPUT ? 'csv' : extname(out).toLowerCase().slice(1)
  if (!FORMATS.includes(format))
    throw new InputError(
      `Cannot export to ${out}. Give a name that ends in ${FORMATS.map((known) => `.${known}`).join(', ')}.`,
    )
  refuseContradictions(format, options)
  const project = Project.open(folder)
  checkOutput(out, { project: project.folder })
  return withService(undefined, async (service) => {
    await service.use(project)
    const runId = format === 'zip' ? undefined : chosenRun(service, folder, options.run)
    const item = runId ? exportOf(service, runId, format, options) : projectExport(service)
    if (runId) tellWarnings(await loadWarnings(service, runId))
    const warning = await fillOutput(out, item.fill)
    if (warning) tell(warning)
  })
}
