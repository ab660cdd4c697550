import { dirname, resolve } from 'node:path'
import { withValues } from '../../core/base'
import { dataFilesOf, joinTables, tablesOf } from '../../core/data/file-settings'
import { EQUATION_KEYS, FLAGS } from '../../core/fitting/sentences/findings'
import { VALUES_HEADING } from '../../core/fitting/sentences/values'
import { fitStudy, withMeasurements } from '../../core/study/fit-study'
import { figureFormatOf, type FitOutputs, tellFit, writeFit } from './fit-report'
import { columnsNamed, settingsOf, type SweepFlags } from './inspect'
import { checkOutputs, pathAsSeenFrom } from './output'
import { loadStudy, readDataFile } from './study-source'

interface FitOptions extends SweepFlags, FitOutputs {
  fix?: string[]
  set?: string[]
  out: string
}

const TERMS = { ...EQUATION_KEYS, columns: FLAGS.columns }

export async function fitCommand(source: string, files: string[], options: FitOptions): Promise<void> {
  const { out, figure, fix } = options
  if (figure !== undefined) figureFormatOf(figure)
  const study = await loadStudy(source, options.set ?? [])
  checkOutputs({ '--out': out, '--figure': figure }, { inputs: [...study.files, ...files] })
  const settings = settingsOf(options)
  const read = await Promise.all(files.map((file) => readDataFile(file, settings, true)))
  const table = joinTables(read.map(({ tables }) => tables))
  const names = files.map((name) => pathAsSeenFrom(out, name))
  const own = tablesOf(study.data)
  const measured = withMeasurements(study.draft, own.device, {
    names,
    table,
    settings,
    columns: columnsNamed(options, table),
  })
  const changes = {
    ...(fix !== undefined && {
      'device.fixed': fix
        .join()
        .split(',')
        .map((name) => name.trim()),
    }),
    ...Object.fromEntries(
      dataFilesOf({ task: study.draft.task }).map(({ path, file }) => [
        path,
        pathAsSeenFrom(out, resolve(dirname(source), file)),
      ]),
    ),
  }
  const draft = withValues(measured, changes)
  const data = { ...own, device: table }
  const { study: fitted, values, summary } = fitStudy(draft, data)
  const lines = values.map(
    ({ label, value, error }) => `  ${label} = ${value}${error === undefined ? '' : ` ± ${error}`}`,
  )
  tellFit(summary, TERMS, [], [VALUES_HEADING, ...lines])
  await writeFit(fitted, data, options)
}
