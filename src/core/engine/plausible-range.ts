// How far a fitted device's score could be off: the least and the most that one mask scores on any model that the
// measurements allow, and on the device's own model if all that this misses were noise.
import { extentOf, unlessRefused } from '../base'
import { buildModel } from '../devices/registry'
import type { Study } from '../study/schema'
import { scoreEach, type Scorer } from './scorers'
import type { Workload } from './workload'

/** The scorers beside the device's own. A device that was not fitted, or not cross-validated, has none. */
function listPlausibleScorers(study: Study): Scorer[] {
  const measurement = buildModel(study.device, study.input.stepDuration)?.measurement
  if (!measurement?.rivals.length) return []
  const misfit = (measurement.evidence?.misfit ?? 0) / measurement.responseScale.halfRange
  const noisier = {
    ...study,
    readout: { ...study.readout, noise: Math.sqrt(study.readout.noise ** 2 + misfit ** 2) },
  }
  return [
    // With the device's own scale of responses, so that all have the same noise.
    ...measurement.rivals.map((build) => scoreEach([study], () => ({ ...build(), measurement }))),
    ...(misfit > 0 ? [scoreEach([noisier])] : []),
  ]
}

/** Gives the low end of each of the device's `own` scores, then each high end. */
export function rangeScorer(study: Study) {
  const scorers = listPlausibleScorers(study)
  return (workload: Workload, realisation: number, own: number[]): number[] => {
    // Other fits of equations can overflow. The range then has no ends, and the device's own scores stand.
    const others = unlessRefused(() => scorers.map((scorer) => scorer(workload, realisation)[0].values)) ?? []
    const ranges = own.map((score, m) => extentOf([score, ...others.map((values) => values[m])]))
    return [0, 1].flatMap((end) =>
      ranges.map((range, m) => (others.length === 0 || Number.isNaN(own[m]) ? NaN : range[end])),
    )
  }
}
