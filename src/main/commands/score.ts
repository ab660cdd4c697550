import { version } from '../../../package.json'
import { applicable, formatList, InputError, unlessRefused } from '../../core/base'
import { namesOf, tablesOf } from '../../core/data/file-settings'
import { printable, quoted } from '../../core/data/wording'
import { deviceKindOf, recordedOf } from '../../core/devices/registry'
import type { ScoreTable } from '../../core/engine/score-table'
import type { SeriesCache } from '../../core/engine/series-cache'
import { recordingFigure } from '../../core/figures/recording-figure'
import { settingsFor } from '../../core/figures/sources'
import {
  asNoTest,
  compareRecording,
  type Comparison,
  comparisonCsv,
  comparisonRows,
  refuseSweep,
  warningsOfComparison,
} from '../../core/laboratory/comparison'
import { comparisonHtml } from '../../core/laboratory/comparison-html'
import { findDrive } from '../../core/laboratory/recognise'
import { stepFileOf } from '../../core/laboratory/step-file'
import { writeMethods } from '../../core/results/methods/methods'
import { sha256 } from '../files'
import { loadRecording } from '../laboratory/recordings'
import type { OutsideFile, StudyFiles } from '../project/data-file'
import { Project } from '../project/project'
import { followRun } from './follow-run'
import { columnsNamed, settingsOf } from './inspect'
import { checkOutputs, writeOutput } from './output'
import { report } from './report'
import { reportRun } from './run-report'
import { type DriveSource, readDriveFile, readProjectDrives } from './score-drives'
import { type OwnInputOptions, scoreOwnInput } from './score-own-input'
import { seriesOf, withRuns } from './session'
import { withSetting } from './setting-flag'
import { readDataFile } from './study-source'
import { tell, tellWarnings, warn, warnOfProject } from './tell'

interface ScoreOptions extends OwnInputOptions {
  study?: string[]
  drive?: string
  report?: string
  steps?: string
}

/** The recording's study, and the drive that it is of. */
function recognise(recording: OutsideFile, sources: DriveSource[], options: ScoreOptions) {
  const [table] = recording.tables
  const [response, drive] = (['response', 'drive'] as const).map((role) => {
    const column = columnsNamed({ drive: options.drive, response: options.response?.at(-1) }, table)[role]
    return column === undefined ? undefined : namesOf(table, [column], `--${role}`)
  })
  const settings = settingsOf(options)
  const device = {
    file: recording.path,
    ...(Object.keys(settings).length > 0 && { import: settings }),
    ...(response && { responses: response }),
    ...(drive && { drive: drive[0] }),
  }
  const { index, draft, study, others } = findDrive(
    sources.map((source) => ({ study: source.study, taskTable: tablesOf(source.files).task })),
    { table, device, adjust: (own) => (options.set ?? []).reduce(withSetting, own) },
  )
  refuseSweep(study)
  const columns = recordedOf(study.device)!.responses!.map((name) => quoted(String(name)))
  tell(
    printable(
      `The recording answers the drive of ${sources[index].name}, in ${columns.length > 3 ? `${columns.length} columns` : formatList(columns)}.`,
    ),
  )
  tell(printable(deviceKindOf(study.device).recording!.describeAlignment(study) ?? ''))
  if (others.length > 0)
    warn(
      'two-drives',
      `It could as well answer ${formatList(others.map((other) => sources[other].name))}. If that was played, give its study alone.`,
    )
  return { source: sources[index], draft, study }
}

/** Whether the drive's model was fitted to this very recording, or to the step file that it gives. */
function isInFit(
  { study, files }: DriveSource,
  recording: OutsideFile,
  scores: ScoreTable,
  series: SeriesCache,
) {
  const steps = unlessRefused(() => stepFileOf(study, scores.study, series))
  const checksums = applicable([recording.sha256, steps && sha256(Buffer.from(steps))])
  return (
    files.some((file) => file.section === 'device' && checksums.includes(file.sha256)) &&
    !recordedOf(study.device)
  )
}

async function reportOf(comparison: Comparison, scores: ScoreTable, warnings: string[]): Promise<string> {
  const { waveform, response } = comparison
  const settings = settingsFor({ kind: 'recording' }, {})
  const figure = waveform && recordingFigure(waveform, response, settings)
  const { drawSvg } = await import('../jobs/svg')
  return comparisonHtml({
    name: scores.study.name,
    comparison,
    warnings,
    methods: writeMethods([
      { study: scores.study, appVersion: version, svdFallbacks: scores.svdFallbacks, done: 1, total: 1 },
    ]),
    figure: figure && { svg: drawSvg(figure, settings, 'recording').svg, caption: figure.caption },
  })
}

export async function scoreCommand(file: string, options: ScoreOptions): Promise<void> {
  const {
    study: studyFiles = [],
    out,
    report: page,
    steps,
    task,
    input,
    inputFile,
    background,
    saveStudy,
  } = options
  if ((task ?? input ?? inputFile ?? background ?? saveStudy) !== undefined)
    return scoreOwnInput(file, options)
  const project = options.project === undefined ? undefined : Project.open(options.project, warnOfProject)
  if (!project && studyFiles.length === 0)
    throw new InputError(
      'Give the study of the drive that was played with --study, or the project that it was exported from with --project. If the input was your own, name its column with --input, or its file with --input-file.',
    )
  const sources = project
    ? await readProjectDrives(project)
    : await Promise.all(studyFiles.map(readDriveFile))
  const inputs = [file, ...studyFiles, ...sources.flatMap(({ files }) => files.map(({ path }) => path))]
  checkOutputs({ '--out': out, '--report': page, '--steps': steps }, { inputs })
  const recording = await readDataFile(file, settingsOf(options))
  const { source, draft, study } = recognise(recording, sources, options)
  const files: StudyFiles<OutsideFile> = [
    ...source.files.filter(({ section }) => section === 'task'),
    { ...recording, section: 'device', setting: 'device.file' },
  ]
  await withRuns(1, async (service, stopped) => {
    await service.use(project)
    const run = service.runDraft(draft, study, files, {
      driveId: source.drive?.id,
      deviceId: source.drive?.deviceId,
    })
    const scores = await followRun(service, run, stopped, options.project)
    const series = seriesOf(run.data)
    const compareHere = () => {
      const own = compareRecording(source.study, scores, series)
      return isInFit(source, recording, scores, series) ? asNoTest(own) : own
    }
    const comparison = (project && (await loadRecording(service, run.info.id))) ?? compareHere()
    const { outcome, verdict, notes } = comparison
    if (outcome !== 'disagrees') tell(printable(verdict))
    tellWarnings(warningsOfComparison(comparison))
    for (const note of notes) tell(printable(note))
    reportRun(
      scores,
      [verdict, ...notes],
      project ? { project, runId: run.info.id } : { files },
      options.perMask,
    )
    report({ outcome, driveName: source.drive?.name ?? source.name, comparison: comparisonRows(comparison) })
    if (outcome === 'disagrees' && steps === undefined)
      tell(
        'To add the recording to the fit, write it with --steps FILE, and give "hyslab loop" that file too.',
      )
    await writeOutput(out, comparisonCsv(comparison))
    const ofRun = ((await run.outcome).info.warnings ?? []).map(({ message }) => message)
    if (page !== undefined) await writeOutput(page, await reportOf(comparison, scores, ofRun))
    if (steps === undefined) return
    await writeOutput(steps, stepFileOf(source.study, study, series))
    tell('A model that is fitted to those steps can no longer be tested by this recording.')
  })
}
