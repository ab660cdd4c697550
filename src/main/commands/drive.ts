import { SeriesCache } from '../../core/engine/series-cache'
import { driveCsv } from '../../core/results/mask-tables'
import { resolveStudy } from '../../core/study/resolve'
import { tablesOf } from '../project/data-file'
import { checkOutput, writeOutput } from './output'
import { tell } from './session'
import { loadStudy } from './study-source'

interface DriveOptions {
  out: string
  mask?: number
  set?: string[]
}

export async function driveCommand(source: string, { out, mask = 0, set = [] }: DriveOptions): Promise<void> {
  const { draft, data, files } = await loadStudy(source, set)
  checkOutput(out, { inputs: files })
  const study = resolveStudy(draft, tablesOf(data))
  if (study.sweep.length > 0) tell('The drive is that of the settings outside the sweep.')
  await writeOutput(out, driveCsv(study, new SeriesCache(tablesOf(data)).load(study), mask))
}
