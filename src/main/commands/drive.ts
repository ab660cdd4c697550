import { existsSync } from 'node:fs'
import { InputError } from '../../core/base'
import { tablesOf } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import {
  type DrivePlan,
  drivePieces,
  drivePoints,
  outlineOf,
  planDrive,
  requirePickedDrive,
  requireSearch,
  warnOfSearch,
} from '../../core/laboratory/drive-plan'
import { type Playback, parsePlayback } from '../../core/laboratory/playback'
import { searchesForDrive } from '../../core/study/ready-studies'
import { resolveStudy } from '../../core/study/resolve'
import type { Study, StudyDraft } from '../../core/study/schema'
import { commandAdvice } from '../command-advice'
import { studyFileBeside } from '../export-item'
import type { OutsideFile, StudyFiles } from '../project/data-file'
import { followRun } from './follow-run'
import { checkOutput, STANDARD_OUTPUT, studyAsSeenFrom, writeOutput, writeStudy } from './output'
import { report, reportsJson } from './report'
import { seriesOf, withRuns } from './session'
import { loadStudy } from './study-source'
import { tell, tellWarnings, warn } from './tell'

interface DriveOptions extends Partial<Playback> {
  out: string
  mask?: number
  set?: string[]
  withStudy?: boolean
  best?: boolean
}

/** `paths` are where the study's data files are, in their order. */
export function tellPlan(plan: DrivePlan, paths: string[]): void {
  const outline = outlineOf(plan)
  tellWarnings(plan.warnings)
  for (const line of outline.findings) tell(printable(line))
  report({ ...outline, study: studyAsSeenFrom(STANDARD_OUTPUT, plan.study, paths) })
}

export async function writeStudyBeside(out: string, study: Study, paths: string[]): Promise<void> {
  const file = studyFileBeside(out)
  await writeStudy(file, study, paths)
  tell(
    `Its study is in ${file}. Score the recording with: ${commandAdvice('score', 'RECORDING', '--study', file)}`,
  )
}

/** For a drive that is written without its study. Tells whether there is one beside it. */
export function warnOfStaleStudy(out: string): boolean {
  const file = studyFileBeside(out)
  if (out === STANDARD_OUTPUT || !existsSync(file)) return false
  warn(
    'stale-study',
    `${file} is left as it was, and may be of another drive. Add --with-study to write it anew.`,
  )
  return true
}

async function findBest(draft: StudyDraft, study: Study, files: StudyFiles<OutsideFile>) {
  requireSearch(study, '--best')
  const scores = await withRuns(undefined, (service, stopped) =>
    followRun(service, service.runDraft(draft, study, files), stopped),
  )
  return requirePickedDrive(scores)
}

export async function driveCommand(source: string, options: DriveOptions): Promise<void> {
  const { out, mask = 0, set = [], withStudy, best } = options
  const playback = parsePlayback(options)
  const isFile = out !== STANDARD_OUTPUT
  if (withStudy && !isFile) throw new InputError('--with-study writes beside a file. Name one with --out.')
  const { draft, data, files } = await loadStudy(source, set)
  checkOutput(out, { inputs: files })
  const series = seriesOf(tablesOf(data))
  const study = resolveStudy(draft, series.data)
  const request = { ...(best ? await findBest(draft, study, data) : { study, realisation: mask }), playback }
  const plan = planDrive(request, series)
  const planned = { ...request, study: plan.study }
  if (reportsJson() && !isFile) report({ drive: drivePoints(planned, series) })
  // Without its study, nothing could tell again what such a drive was.
  const keepsStudy = isFile && (withStudy || best || plan.isShortened)
  if (keepsStudy) checkOutput(studyFileBeside(out), { inputs: files })
  const paths = data.map(({ path }) => path)
  tellPlan(plan, paths)
  if (!best) tellWarnings(warnOfSearch(study, '--best'))
  if (!best && !searchesForDrive(study) && study.sweep.length > 0)
    tell('The drive is that of the settings outside the sweep.')
  await writeOutput(out, drivePieces(planned, series))
  if (keepsStudy) return writeStudyBeside(out, plan.study, paths)
  if (!warnOfStaleStudy(out))
    tell('To keep the study of exactly this drive, which "hyslab score" needs, give --out FILE --with-study.')
}
