import type { StudyData } from '../data/file-settings'
import type { FitContext } from '../fitting/fitter'
import { exportedDrive, generateSeries } from './masking'
import { isInStep, playedOwnInput } from './own-input'
import type { Study } from './schema'
import { inputReachOf } from './shape'

/** What the fitter of a study's device is told. `loadSeries` is called only for a recording. */
export function fitContextOf(
  study: Study,
  data: StudyData,
  loadSeries = () => generateSeries(study, data),
): FitContext {
  return {
    table: data.device,
    reach: inputReachOf(study),
    isOwnInput: playedOwnInput(study),
    isInStep: isInStep(study, data),
    loadDrive() {
      const series = loadSeries()
      return {
        inputs: series.inputs,
        drive: playedOwnInput(study) ? series.inputs[0] : exportedDrive(study, series),
      }
    },
  }
}
