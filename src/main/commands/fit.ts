import { dirname, resolve } from 'node:path'
import { valueAt, withValue } from '../../core/base'
import { dataFilesOf, joinTables } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { equationsSchema } from '../../core/devices/equations/settings'
import { fitStudy } from '../../core/study/fit-study'
import type { StudyDraft } from '../../core/study/schema'
import { tablesOf } from '../project/data-file'
import { columnsNamed, type Flags, settingsOf } from './inspect'
import { checkOutput, pathAsSeenFrom, writeOutput } from './output'
import { loadStudy, readDataFile } from './study-source'
import { tell } from './tell'

interface FitOptions extends Flags {
  drive?: string
  response?: string
  time?: string
  fix?: string
  set?: string[]
  out: string
}

function tellFit({ device }: StudyDraft): void {
  const { parameters, evidence } = equationsSchema.parse(device)
  const { verdict, statements, doubts } = evidence!
  const lines = [
    ...(verdict ? [`Warning: ${verdict}`] : []),
    ...statements,
    ...Object.entries(parameters).map(([name, value]) => `  ${name} = ${value}`),
    ...doubts.map((doubt) => `Warning: ${doubt}`),
  ]
  for (const line of lines) tell(printable(line))
}

export async function fitCommand(source: string, files: string[], options: FitOptions): Promise<void> {
  const { out, fix } = options
  const study = await loadStudy(source, options.set ?? [])
  checkOutput(out, { inputs: [...study.files, ...files] })
  const settings = settingsOf(options)
  const read = await Promise.all(files.map((file) => readDataFile(file, settings, true)))
  const table = joinTables(read.map(({ tables }) => tables))
  const { drive, response, time } = columnsNamed(options, table)
  const [file, ...moreFiles] = files.map((name) => pathAsSeenFrom(out, name))
  // What the study said of other files does not hold for these, apart from columns of the same names.
  const known = (key: string) => table.columns.find((name) => name === valueAt(study.draft, `device.${key}`))
  const changes = {
    'device.file': file,
    'device.moreFiles': moreFiles.length > 0 ? moreFiles : undefined,
    'device.import': Object.values(settings).some((value) => value !== undefined) ? settings : undefined,
    'device.driveColumn': drive ?? known('driveColumn'),
    'device.responseColumn': response ?? known('responseColumn'),
    'device.timeColumn': time ?? known('timeColumn'),
    ...(valueAt(study.draft, 'device.evidence') !== undefined && { 'device.magnitude': undefined }),
    ...(fix !== undefined && { 'device.fixed': fix.split(',').map((name) => name.trim()) }),
    ...Object.fromEntries(
      dataFilesOf({ task: study.draft.task }).map(({ path, file }) => [
        path,
        pathAsSeenFrom(out, resolve(dirname(source), file)),
      ]),
    ),
  }
  const draft = Object.entries(changes).reduce((at, [path, value]) => withValue(at, path, value), study.draft)
  const fitted = fitStudy(draft, { ...tablesOf(study.data), device: table })
  tellFit(fitted)
  await writeOutput(out, `${JSON.stringify(fitted, null, 2)}\n`)
}
