import { existsSync } from 'node:fs'
import { InputError } from '../../core/base'
import { tablesOf } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { type DrivePlan, drivePieces, planDrive } from '../../core/laboratory/drive-plan'
import { type Playback, parsePlayback } from '../../core/laboratory/playback'
import { findPickedDrive } from '../../core/results/best-drive'
import { gatherResults } from '../../core/results/summary'
import { searchesForDrive } from '../../core/study/ready-studies'
import { resolveStudy } from '../../core/study/resolve'
import type { Study, StudyDraft } from '../../core/study/schema'
import { commandAdvice } from '../command-advice'
import { studyFileBeside } from '../export-item'
import type { OutsideFile, StudyFiles } from '../project/data-file'
import { followRun } from './follow-run'
import { checkOutput, STANDARD_OUTPUT, writeOutput, writeStudy } from './output'
import { seriesOf, withRuns } from './session'
import { loadStudy } from './study-source'
import { tell, tellWarnings } from './tell'

interface DriveOptions extends Partial<Playback> {
  out: string
  mask?: number
  set?: string[]
  withStudy?: boolean
  best?: boolean
}

export function tellPlan({ warnings, facts, forecast }: DrivePlan): void {
  tellWarnings(warnings)
  for (const line of [...facts, forecast ?? []].flat()) tell(printable(line))
}

/** `paths` are where the study's data files are, in their order. */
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
  tell(`Warning: ${file} is left as it was, and may be of another drive. Add --with-study to write it anew.`)
  return true
}

async function findBest(draft: StudyDraft, study: Study, files: StudyFiles<OutsideFile>) {
  if (!searchesForDrive(study))
    throw new InputError(
      '--best needs a study that searches for its drive, and this one has only one. Leave it out.',
    )
  let picked: ReturnType<typeof findPickedDrive>
  await withRuns(undefined, async (service, stopped) => {
    picked = findPickedDrive(
      gatherResults(await followRun(service, service.runDraft(draft, study, files), stopped)),
    )
  })
  if (picked) return picked
  throw new InputError('No point of the sweep stays within the measured range. Sweep smaller gains.')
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
  // Without its study, nothing could tell again what such a drive was.
  const keepsStudy = isFile && (withStudy || best || plan.isShortened)
  if (keepsStudy) checkOutput(studyFileBeside(out), { inputs: files })
  tellPlan(plan)
  if (!best && searchesForDrive(study))
    tell(
      "Warning: This is not the best drive, which the study's search has yet to find. For that, add --best.",
    )
  else if (!best && study.sweep.length > 0) tell('The drive is that of the settings outside the sweep.')
  await writeOutput(out, drivePieces({ ...request, study: plan.study }, series))
  if (keepsStudy)
    return writeStudyBeside(
      out,
      plan.study,
      data.map(({ path }) => path),
    )
  if (!warnOfStaleStudy(out))
    tell('To keep the study of exactly this drive, which "hyslab score" needs, give --out FILE --with-study.')
}
