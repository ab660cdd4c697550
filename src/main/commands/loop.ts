import { parse, resolve } from 'node:path'
import { InputError } from '../../core/base'
import { dataFilesOf, joinTables } from '../../core/data/file-settings'
import { blamingTransposed } from '../../core/data/transpose'
import { printable } from '../../core/data/wording'
import { type MeasuredDevice, MINOR_LOOPS_GUESSED } from '../../core/devices/measured-settings'
import { describeTwoReadings } from '../../core/fitting/measurements/columns'
import { minorLoopCsv } from '../../core/results/csv'
import { type DeviceReport, reportDevice } from '../../core/results/device-report'
import { readyStudy } from '../../core/study/ready-studies'
import { type ReadyTask, readyTasks } from '../../core/study/ready-tasks'
import type { StudyDraft } from '../../core/study/schema'
import { writeDevicePage } from './device-page'
import { columnsNamed, type Flags, settingsOf } from './inspect'
import { checkOutput, pathAsSeenFrom, STANDARD_OUTPUT, writeOutput } from './output'
import { readDataFile } from './study-source'
import { tell } from './tell'

interface LoopOptions extends Flags {
  drive?: string
  response?: string
  time?: string
  model: NonNullable<MeasuredDevice['model']>
  cycles?: MeasuredDevice['cycles']
  task: ReadyTask
  magnitude?: 'yes' | 'no'
  lines?: boolean
  spread?: boolean
  noiseless?: boolean
  out?: string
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

function checkOutputs(files: string[], { out, minorLoops, report, project, lines }: LoopOptions): void {
  if (project !== undefined && report === undefined)
    throw new InputError(
      '--project keeps the runs of --report. Add that, or run the study with "hyslab run --project".',
    )
  if (lines && report !== undefined)
    throw new InputError('--report is of a measured device, not of --lines. Leave one of them out.')
  const outputs = [out, minorLoops, report].filter((file) => file !== undefined)
  if (new Set(outputs.map((file) => resolve(file))).size < outputs.length)
    throw new InputError(
      'Two outputs go to the same place. Give each of --out, --minor-loops and --report its own file.',
    )
  for (const file of outputs) checkOutput(file, { inputs: files, project })
}

const MOST_CYCLES_LISTED = 12

function listCycles(cycles: DeviceReport['cycles']): string[] {
  const lines = cycles
    .slice(0, MOST_CYCLES_LISTED)
    .map(({ label, isUsed }, c) => `  --cycles ${c + 1}: ${label}${isUsed ? '' : ' (not used)'}`)
  return [...lines, ...(cycles.length > lines.length ? [`  … and ${cycles.length - lines.length} more`] : [])]
}

function tellReport(
  { verdict, settings, otherReading, cycles, findings, doubts, notes, isMajorLoopOnly }: DeviceReport,
  files: number,
): void {
  const used = { drive: String(settings.drive), response: String(settings.response) }
  const guess = `${MINOR_LOOPS_GUESSED} To settle them, measure the drive that --minor-loops FILE writes, and add that file.`
  const lines = [
    verdict && `Warning: ${verdict}`,
    `${settings.response} against ${settings.drive}`,
    otherReading && `Warning: ${describeTwoReadings(used, otherReading, '--drive and --response')}`,
    ...findings,
    ...doubts.map((doubt) => `Warning: ${doubt}`),
    ...notes,
    ...(cycles.length > files ? listCycles(cycles) : []),
    isMajorLoopOnly && guess,
  ]
  for (const line of lines) if (line) tell(printable(line).replace(/(?<=[Ss]et )device\.cycles/g, '--cycles'))
}

export async function loopCommand(files: string[], given: LoopOptions): Promise<void> {
  const options = { ...given, out: given.out ?? (given.report === undefined ? STANDARD_OUTPUT : undefined) }
  const {
    task,
    magnitude,
    cycles,
    lines,
    spread,
    noiseless,
    out,
    minorLoops,
    report: page,
    project,
  } = options
  const model = chooseModel(options)
  checkOutputs(files, options)
  const settings = settingsOf(options)
  const read = await Promise.all(files.map((file) => readDataFile(file, settings, true)))
  const table = joinTables(read.map(({ tables }) => tables))
  const chosen = {
    import: settings,
    model,
    cycles,
    ...columnsNamed(options, table),
    magnitude: magnitude && magnitude === 'yes',
  }
  const report = blamingTransposed({ device: table }, () => reportDevice(chosen, table))
  tellReport(report, files.length)

  const named = files.map((file) => pathAsSeenFrom(out, file))
  const fitted = {
    kind: 'measured',
    file: named[0],
    moreFiles: named.length > 1 ? named.slice(1) : undefined,
    import: settings,
    cycles,
    ...report.settings,
  }
  const device = {
    ...(lines ? report.loop?.straightDevice : fitted),
    thresholdNoise: spread ? report.loop?.thresholdSpread : undefined,
  }
  const studyFor = (kind: ReadyTask): StudyDraft => {
    const choices = { noise: noiseless ? undefined : report.readoutNoise, maxOrder: report.maxOrder }
    return JSON.parse(
      JSON.stringify({
        ...readyStudy(parse(files[0]).name, device, report.driveRange, kind, choices),
        notes: report.verdict,
      }),
    ) as StudyDraft
  }
  if (out) await writeOutput(out, `${JSON.stringify(studyFor(task), null, 2)}\n`)
  if (minorLoops) await writeOutput(minorLoops, minorLoopCsv(report.driveRange))
  if (!page) return
  const data = read.map((file, f) => ({
    ...file,
    section: 'device' as const,
    setting: dataFilesOf({ device })[f].path,
  }))
  await writeDevicePage((Object.keys(readyTasks) as ReadyTask[]).map(studyFor), data, page, project)
}
