// `hyslab score` for a recording that was made with the user's own input.
import { basename } from 'node:path'
import { tablesOf } from '../../core/data/file-settings'
import { recordedOf } from '../../core/devices/registry'
import type { OwnInputTask } from '../../core/study/own-input-tasks'
import { ownRecordingStudy } from '../../core/study/recording-study'
import { resolveStudy } from '../../core/study/resolve'
import { chooseInput } from '../../core/tasks/own-input'
import { readStudyFiles } from '../project/data-file'
import { columnsNamed, type Flags, settingsOf } from './inspect'
import { checkOutputs, writeStudy } from './output'
import { runLoaded } from './run'
import { withSetting } from './setting-flag'
import { readDataFile } from './study-source'

export interface OwnInputOptions extends Flags {
  task?: OwnInputTask
  input?: string
  inputFile?: string
  response?: string[]
  background?: string
  saveStudy?: string
  project?: string
  set?: string[]
  out: string
  perMask?: boolean
}

export async function scoreOwnInput(file: string, options: OwnInputOptions): Promise<void> {
  const { task: kind = 'memory', inputFile, background, saveStudy, project, set = [], out } = options
  const settings = settingsOf(options)
  const source = { file, import: Object.keys(settings).length > 0 ? settings : undefined }
  const draftWith = (input?: string | number, responses?: (string | number)[], recordings?: string) =>
    set.reduce(
      withSetting,
      ownRecordingStudy({
        name: basename(file),
        kind,
        task: { ...(inputFile === undefined ? source : { file: inputFile }), recordings },
        input,
        device: { ...source, background, responses },
      }),
    )
  const data = await readStudyFiles(draftWith(), (path, how) => readDataFile(path, how, true))
  const files = data.map(({ path }) => path)
  checkOutputs({ '--out': out, '--save-study': saveStudy }, { inputs: files, project })

  const tables = tablesOf(data)
  const named = columnsNamed({ drive: options.input }, tables.task!).drive
  const input = chooseInput({ input: named }, tables.task!, '--input')
  const given = options.response?.map((response) => columnsNamed({ response }, tables.device!).response!)
  // Like tables are runs, which a study reads together only if it says so.
  const recordings = (tables.task!.companions ?? tables.device!.companions) && 'separate'
  // How the responses are scaled depends on how many are found.
  const found = recordedOf(resolveStudy(draftWith(input, given, recordings), tables).device)?.responses
  const draft = draftWith(input, found, recordings)
  if (saveStudy !== undefined) await writeStudy(saveStudy, draft)
  await runLoaded(
    { draft, data, files, outsideFiles: [] },
    { project, csv: out, workers: 1, perMask: options.perMask },
  )
}
