import { tablesOf } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { replayTable } from '../../core/fitting/replay'
import { csvPieces } from '../../core/results/csv'
import { resolveStudy } from '../../core/study/resolve'
import { columnsNamed, settingsOf, type SweepFlags } from './inspect'
import { checkOutput, writeOutput } from './output'
import { report } from './report'
import { loadStudy, readDataFile } from './study-source'
import { tell, tellWarnings } from './tell'

interface ReplayOptions extends SweepFlags {
  set?: string[]
  out: string
}

export async function replayCommand(source: string, file: string, options: ReplayOptions): Promise<void> {
  const { draft, data, files } = await loadStudy(source, options.set ?? [])
  checkOutput(options.out, { inputs: [...files, file] })
  const settings = settingsOf(options)
  const [table] = (await readDataFile(file, settings)).tables
  const own = tablesOf(data)
  const { device, input } = resolveStudy(draft, own)
  const conditions = { gaps: settings.gaps, stepDuration: input.stepDuration, measured: own.device }
  const { drive, prediction, error, warnings, notes } = replayTable(
    device,
    table,
    columnsNamed(options, table),
    conditions,
  )
  tellWarnings(warnings)
  for (const note of notes) tell(printable(note))
  report({ nrmse: error ?? null, findings: notes, drive, prediction })
  await writeOutput(
    options.out,
    csvPieces({ columns: ['drive', 'prediction'], rows: Array.from(drive, (v, k) => [v, prediction[k]]) }),
  )
  if (error !== undefined) tell(`NRMSE: ${+error.toPrecision(4)}`)
}
