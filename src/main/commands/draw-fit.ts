import { version } from '../../../package.json'
import type { StudyData } from '../../core/data/file-settings'
import { fitFigure, thinReplay } from '../../core/figures/fit-figure'
import { dpiLimits, type FigureFormat, settingsFor } from '../../core/figures/sources'
import { replayMeasurements } from '../../core/fitting/replay'
import { resolveStudy } from '../../core/study/resolve'
import type { StudyDraft } from '../../core/study/schema'
import { provenanceOf } from '../figure-exports'
import { figureFile } from '../jobs/figure-file'
import { writeOutput } from './output'
import { warn } from './tell'

/** The model over the data. */
export async function drawFit(
  file: string,
  format: FigureFormat,
  draft: StudyDraft,
  data: StudyData,
): Promise<void> {
  const study = resolveStudy(draft, data)
  const plot = thinReplay(replayMeasurements(study.device, data.device, study.input.stepDuration))
  const settings = settingsFor({ kind: 'fit' }, {})
  const { bytes, warnings } = await figureFile({
    figure: fitFigure(study, plot, settings),
    settings,
    format,
    dpi: dpiLimits.usual,
    provenance: provenanceOf(study.name, [{ study, appVersion: version }]),
  })
  await writeOutput(file, bytes)
  for (const message of warnings) warn('imperfect-export', message)
}
