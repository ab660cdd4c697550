import { parse } from 'node:path'
import { formatFew, InputError } from '../../core/base'
import { asFileKeys, dataFilesOf, joinTables } from '../../core/data/file-settings'
import { withTransposeAdvice } from '../../core/data/transpose'
import type { MeasuredDevice } from '../../core/devices/measured-settings'
import { FLAGS } from '../../core/fitting/sentences/findings'
import { minorLoopCsv } from '../../core/results/csv'
import { type DeviceReport, reportDevice } from '../../core/results/device-report'
import { studiesFromFit } from '../../core/study/fitted-studies'
import { type ReadyTask, readyTasks } from '../../core/study/ready-tasks'
import { writeDevicePage } from './device-page'
import { figureFormatOf, type FitOutputs, tellFit, writeFit } from './fit-report'
import { columnsNamed, settingsOf, type SweepFlags } from './inspect'
import { checkOutputs, pathAsSeenFrom, STANDARD_OUTPUT, writeOutput } from './output'
import { readDataFile } from './study-source'

interface LoopOptions extends SweepFlags, FitOutputs {
  model: string
  cycles?: MeasuredDevice['cycles']
  task: ReadyTask
  magnitude?: 'yes' | 'no'
  lines?: boolean
  spread?: boolean
  noiseless?: boolean
  minorLoops?: string
  report?: string
  project?: string
}

/** Only two branches have lines and a spread, so those flags settle an open choice of model. */
function chooseModel({ model, lines, spread }: LoopOptions): LoopOptions['model'] {
  if (!lines && !spread) return model
  if (model === 'auto' || model === 'two-branch') return 'two-branch'
  throw new InputError(
    `${lines ? '--lines' : '--spread'} needs two branches, not --model ${model}. Leave one of them out.`,
  )
}

function checkFlags(files: string[], options: LoopOptions): void {
  const { out, figure, minorLoops, report, project, lines } = options
  if (project !== undefined && report === undefined)
    throw new InputError(
      '--project keeps the runs of --report. Add that, or run the study with "hyslab run --project".',
    )
  if (lines && (report ?? figure) !== undefined)
    throw new InputError(
      `${report === undefined ? '--figure' : '--report'} is of a measured device, not of --lines. Leave one of them out.`,
    )
  if (figure !== undefined) figureFormatOf(figure)
  checkOutputs(
    { '--out': out, '--figure': figure, '--minor-loops': minorLoops, '--report': report },
    { inputs: files, project },
  )
}

const MOST_PAIRS_NAMED = 3
const MOST_CYCLES_LISTED = 12

function listCycles(cycles: DeviceReport['cycles']): string[] {
  const lines = cycles
    .slice(0, MOST_CYCLES_LISTED)
    .map(({ label, isUsed }, c) => `  --cycles ${c + 1}: ${label}${isUsed ? '' : ' (not used)'}`)
  return [...lines, ...(cycles.length > lines.length ? [`  … and ${cycles.length - lines.length} more`] : [])]
}

export async function loopCommand(files: string[], given: LoopOptions): Promise<void> {
  const options = { ...given, out: given.out ?? (given.report === undefined ? STANDARD_OUTPUT : undefined) }
  const { task, cycles, out, minorLoops, report: page, project } = options
  const [model, magnitude] = [chooseModel(options), options.magnitude && options.magnitude === 'yes']
  checkFlags(files, options)
  const settings = settingsOf(options)
  const read = await Promise.all(files.map((file) => readDataFile(file, settings, true)))
  const table = joinTables(read.map(({ tables }) => tables))
  const chosen = { ...columnsNamed(options, table), import: settings, model, cycles, magnitude }
  const report = withTransposeAdvice({ device: table }, () => reportDevice(chosen, table))
  const terms = { ...FLAGS, driveUnit: report.driveUnit }
  const cycleList = report.cycles.length > files.length ? listCycles(report.cycles) : []
  const heading = report.pairs.map(({ drive, response }) => `${response} against ${drive}`)
  tellFit(report.summary, terms, [formatFew(heading, MOST_PAIRS_NAMED)], cycleList)

  const named = files.map((file) => pathAsSeenFrom(out, file))
  const device = { kind: 'measured', ...asFileKeys(named), import: settings, cycles }
  const choices = { isNoiseless: options.noiseless, usesLines: options.lines, usesSpread: options.spread }
  const studiesFor = (tasks: ReadyTask[]) =>
    studiesFromFit({ name: parse(files[0]).name, device }, report, { ...choices, tasks })
  await writeFit(studiesFor([task])[0], { device: table }, options)
  if (minorLoops) await writeOutput(minorLoops, minorLoopCsv(report.driveRange))
  if (!page) return
  const data = read.map((file, f) => ({
    ...file,
    section: 'device' as const,
    setting: dataFilesOf({ device })[f].path,
  }))
  await writeDevicePage(studiesFor(Object.keys(readyTasks) as ReadyTask[]), data, page, project)
}
