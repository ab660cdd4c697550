import { printable } from '../../core/data/wording'
import { deviceKindOf } from '../../core/devices/registry'
import { SeriesCache } from '../../core/engine/series-cache'
import { describeDriveRange } from '../../core/results/best-drive'
import { findWarnings } from '../../core/results/checks/checks'
import { driveCsv } from '../../core/results/mask-tables'
import { sweepsDrive } from '../../core/study/ready-studies'
import { resolveStudy } from '../../core/study/resolve'
import { tablesOf } from '../project/data-file'
import { checkOutput, writeOutput } from './output'
import { loadStudy } from './study-source'
import { tell, tellWarnings } from './tell'

interface DriveOptions {
  out: string
  mask?: number
  set?: string[]
}

export async function driveCommand(source: string, { out, mask = 0, set = [] }: DriveOptions): Promise<void> {
  const { draft, data, files } = await loadStudy(source, set)
  checkOutput(out, { inputs: files })
  const cache = new SeriesCache(tablesOf(data))
  const study = resolveStudy(draft, cache.data)
  const series = cache.load(study)
  // Any other device only stands in for the hardware, so its warnings say nothing of this drive.
  const isMeasured = deviceKindOf(study.device).readsLoop
  if (isMeasured) tellWarnings(findWarnings({ study, series: cache }))
  tell(`The drive spans ${printable(describeDriveRange(study, series, mask))}.`)
  if (sweepsDrive(study) && isMeasured)
    tell(
      'Warning: This is not the best drive, which the sweep has yet to find. For that, run the study in a project, then: hyslab export PROJECT --table best-drive --out FILE.csv',
    )
  else if (study.sweep.length > 0) tell('The drive is that of the settings outside the sweep.')
  await writeOutput(out, driveCsv(study, series, mask))
}
