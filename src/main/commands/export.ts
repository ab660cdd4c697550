import { extname } from 'node:path'
import type { runTables } from '../../core/api'
import { InputError, refuse } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import { runIdsOn } from '../../core/figures/document'
import { dpiLimits, type FigureFormat, figureFormats } from '../../core/figures/sources'
import { type Playback, parsePlayback } from '../../core/laboratory/playback'
import { describeFindings } from '../../core/results/findings'
import { listMaskTables, type MaskTable, maskTables } from '../../core/results/mask-table-titles'
import { type MethodsFormat, methodsFormats } from '../../core/results/methods/formats'
import type { Study } from '../../core/study/schema'
import { type Export, studyFileBeside } from '../export-item'
import { csvExport, maskTableExport, projectExport } from '../exports'
import { figureExport, figureNumbersExport, figureReportExport, methodsExport } from '../figure-exports'
import { prepareMask } from '../figures'
import { driveExport, planPickedDrive, planWith } from '../laboratory/drives'
import { devicePageExport } from '../laboratory/reports'
import { confine } from '../project/confine'
import { Project } from '../project/project'
import { loadRangedResults } from '../runs/ranged-results'
import { loadWarnings } from '../runs/run-warnings'
import type { AppService } from '../service'
import { tellPlan, warnOfStaleStudy, writeStudyBeside } from './drive'
import {
  choosePageOfRun,
  choosePageOfRuns,
  chooseRun,
  type ChosenPage,
  type PageOptions,
} from './export-page'
import { checkOutput, fillOutput, STANDARD_OUTPUT, writeOutput } from './output'
import { report, reportsJson } from './report'
import { reportRun } from './run-report'
import { withService } from './session'
import { tell, tellWarnings, warn, warnOfProject } from './tell'

type RunTable = (typeof runTables)[number]

export interface ExportOptions extends PageOptions, Partial<Playback> {
  out: string
  run?: string
  dpi?: number
  table?: RunTable | MaskTable | 'best-drive' | 'figure'
  withStudy?: boolean
}

const FORMATS = ['csv', ...figureFormats, 'html', ...Object.keys(methodsFormats), 'zip']

const isImage = (format: string): format is FigureFormat =>
  (figureFormats as readonly string[]).includes(format)
const isMethods = (format: string): format is MethodsFormat => Object.hasOwn(methodsFormats, format)

const isOfDrive = ({ table }: ExportOptions) => table === 'drive' || table === 'best-drive'

/** Refuses a flag that the rest of the command would ignore, since the file would not be what was asked for. */
function refuseContradictions(format: string, options: ExportOptions): void {
  const { out, view, table } = options
  const isOfOneRun = options.runs === undefined && options.figure === undefined
  const isOfMask = view === 'point' || (table !== undefined && Object.hasOwn(maskTables, table))
  const isOfNumbers = format === 'csv' && (table === 'figure' || !isOfOneRun)
  const isDrawn = isImage(format) || isOfNumbers
  const image = 'a figure (.svg, .pdf or .png)'
  const anyButZip = 'a table or a figure, since a zip file holds every run'
  const needs: [keyof ExportOptions, isMet: boolean, need: string][] = [
    ['run', format !== 'zip', anyButZip],
    ['runs', format !== 'zip', anyButZip],
    ['figure', format !== 'zip', anyButZip],
    ['view', isOfOneRun, 'a single run'],
    view === 'summary'
      ? ['view', format === 'html', 'an .html file']
      : ['view', isDrawn, `${image}, or --table figure`],
    ['set', isDrawn || (format === 'html' && view !== 'summary'), `${image} or a report`],
    ['dpi', isImage(format), image],
    ['table', format === 'csv', 'a .csv file'],
    ['table', isOfOneRun || table === 'figure', 'a single run'],
    [
      'withStudy',
      format === 'csv' && out !== STANDARD_OUTPUT && !isOfNumbers && (!isOfMask || isOfDrive(options)),
      'a .csv file with the summary, per-mask or search table of one run, or with a drive',
    ],
    ...(['points', 'format', 'hold', 'rate'] as const).map((key): (typeof needs)[number] => [
      key,
      isOfDrive(options),
      '--table drive or best-drive',
    ]),
    ['point', isOfMask || view === 'device', '--view point or device, or a --table of one mask'],
    ['mask', isOfMask, '--view point, or a --table of one mask'],
    ['target', view === 'point', '--view point'],
  ]
  for (const [key, isMet, need] of needs)
    if (options[key] !== undefined && !isMet)
      throw new InputError(
        `--${key.replace('withStudy', 'with-study')} does not apply to this export to ${out}. It needs ${need}. Change that, or leave it out.`,
      )
}

function exportOfPage(
  service: AppService,
  chosen: ChosenPage,
  format: string,
  { dpi = dpiLimits.usual }: ExportOptions,
): Export {
  if (isImage(format)) return figureExport(service, { ...chosen, format, dpi })
  if (isMethods(format)) return methodsExport(service, { ...chosen, format })
  return (format === 'html' ? figureReportExport : figureNumbersExport)(service, chosen)
}

/** Nothing for what is made from a figure. */
function exportOfRun(
  service: AppService,
  runId: string,
  format: string,
  options: ExportOptions,
): Export | undefined {
  const { view, table = 'summary', point = 0, mask: realisation = 0, withStudy } = options
  if (view === 'summary') return devicePageExport(service, { runId })
  if (format !== 'csv' || table === 'figure') return undefined
  return Object.hasOwn(maskTables, table)
    ? maskTableExport(service, { runId, point, realisation, table: table as MaskTable })
    : csvExport(service, { runId, table: table as RunTable, withStudy })
}

function chooseExport(
  service: AppService,
  folder: string,
  format: string,
  options: ExportOptions,
): { item: Export; runIds: string[] } {
  if (format === 'zip') return { item: projectExport(service), runIds: [] }
  const several = choosePageOfRuns(service, folder, options)
  if (several)
    return { item: exportOfPage(service, several, format, options), runIds: runIdsOn(several.figure) }
  const runId = chooseRun(service, folder, options.run)
  const item =
    exportOfRun(service, runId, format, options) ??
    exportOfPage(service, choosePageOfRun(service, runId, options), format, options)
  return { item, runIds: [runId] }
}

async function exportDrive(service: AppService, runId: string, options: ExportOptions): Promise<void> {
  const { out, table, point = 0, mask: realisation = 0, withStudy } = options
  const playback = parsePlayback(options)
  const planOfMask = async () => {
    const { study, data } = await prepareMask(service, { runId, point, realisation })
    return planWith(service, { study: { ...study, sweep: [] }, realisation, playback }, data!)
  }
  const planned = await (table === 'drive' ? planOfMask() : planPickedDrive(service, runId, playback))
  const { plan } = planned
  const paths = dataFilesOf(plan.study).map(({ file }) => confine(service.project.folder, file))
  tellPlan(plan, paths)
  const warning = await fillOutput(out, driveExport(service, planned, service.runInfo(runId).studyId).fill)
  if (warning) warn('imperfect-export', warning)
  if (withStudy) await writeStudyBeside(out, plan.study, paths)
  else warnOfStaleStudy(out)
}

/** The names of these tables' columns are fixed, and so cannot say it themselves. */
function tellOfScale(study: Study, { table }: ExportOptions): void {
  const hasPredictions = listMaskTables(study).includes('predictions')
  if (table === 'samples' || (table === 'forecast' && !hasPredictions))
    tell(
      `These values are as scaled for the readout.${hasPredictions ? " --table predictions has the file's units and times." : ''}`,
    )
}

/** With `--json` and no file, a run is reported as `hyslab run` reports it. */
function chooseDestination({ out, table = 'summary', runs, figure }: Partial<ExportOptions>): string {
  if (!reportsJson() || (out ?? STANDARD_OUTPUT) !== STANDARD_OUTPUT)
    return out ?? refuse('--out', 'This is missing. Name the file to write, or "-" for standard output.')
  if (['summary', 'per-mask'].includes(table) && (runs ?? figure) === undefined) return STANDARD_OUTPUT
  throw new InputError("--json takes standard output, and holds only one run's scores. Give --out a file.")
}

export function exportCommand(folder: string, given: Partial<ExportOptions>): Promise<void> {
  const out = chooseDestination(given)
  const options = { ...given, out }
  const ending = extname(out).toLowerCase().slice(1)
  const format = out === STANDARD_OUTPUT || (ending === 'txt' && isOfDrive(options)) ? 'csv' : ending
  if (!FORMATS.includes(format))
    throw new InputError(
      `Cannot export to ${out}. Give a name that ends in ${FORMATS.map((known) => `.${known}`).join(', ')}.`,
    )
  refuseContradictions(format, options)
  const project = Project.open(folder, warnOfProject)
  for (const file of options.withStudy ? [out, studyFileBeside(out)] : [out])
    checkOutput(file, { project: project.folder })
  return withService(undefined, async (service) => {
    await service.use(project)
    if (isOfDrive(options)) return exportDrive(service, chooseRun(service, folder, options.run), options)
    const { item, runIds } = chooseExport(service, folder, format, options)
    for (const runId of runIds) {
      const warnings = await loadWarnings(service, runId)
      tellWarnings(
        runIds.length > 1
          ? warnings.map((found) => ({ ...found, message: `Run ${runId}: ${found.message}` }))
          : warnings,
      )
    }
    if (reportsJson() && out === STANDARD_OUTPUT) {
      const [runId] = runIds
      const findings = describeFindings(await loadRangedResults(service, runId))
      return reportRun(service.scores(runId), findings, { project, runId }, options.table === 'per-mask')
    }
    const warning = await fillOutput(out, item.fill)
    report({ runIds })
    if (runIds.length === 1) tellOfScale(service.runInfo(runIds[0]).study, options)
    if (item.study !== undefined) await writeOutput(studyFileBeside(out), item.study)
    if (warning) warn('imperfect-export', warning)
  })
}
