// The drive at which a measured device computes best.
import { counting, describeSpan, extentOf, highest, type Range, type Spread, withValue } from '../base'
import { buildModel, driveUnitOf } from '../devices/registry'
import { findMaskedRange } from '../engine/drive-range'
import { describeGainAndOffset } from '../study/drive-words'
import { drawMask } from '../study/masking'
import { sweepsDrive } from '../study/ready-studies'
import { type Baseline, referenceId } from '../study/references'
import type { Study } from '../study/schema'
import { studyAt } from '../study/sweep'
import { indexOfMetric, type Metric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import { type RunResults, spreadsOf } from './summary'

export interface BestDrive {
  point: number
  /** With that drive, and no sweep. */
  study: Study
  metric: Metric
  /** On the test section. */
  spread: Spread
  /** The median of each baseline at the same drive. */
  levels: Partial<Record<Baseline, number>>
}

/** The pick of the run's search, or without one the point with the best test score. */
export function findBestDrive(results: RunResults): BestDrive | undefined {
  const { study, axes, metrics, pick } = results
  if (!sweepsDrive(study) || !buildModel(study.device)?.measurement) return undefined
  const drawn = study.figure.metrics?.map((id) => metrics[indexOfMetric(metrics, id)]).find(Boolean)
  const metric = pick?.metric ?? drawn ?? scoringOf(study.task).headline
  const spreads = spreadsOf(results, metric.id)
  const sign = metric.isMoreBetter ? 1 : -1
  const point =
    pick?.point ?? highest([...spreads.keys()], (at) => (spreads[at] ? sign * spreads[at].median : -Infinity))
  const spread = spreads[point]
  if (!spread) return undefined
  const levels = study.baselines.flatMap((baseline) => {
    const level = results.spreadAt(point, indexOfMetric(metrics, referenceId(baseline, metric.id)))
    return level ? [[baseline, level.median] as const] : []
  })
  return {
    point,
    metric,
    spread,
    levels: Object.fromEntries(levels),
    study: { ...studyAt(study, axes, point), sweep: [] },
  }
}

/** The settings and the mask that a run's search picked, or else its best drive. */
export function findPickedDrive(results: RunResults): { study: Study; realisation: number } | undefined {
  const { study, axes, pick } = results
  const point = pick?.point ?? findBestDrive(results)?.point
  if (point === undefined) return undefined
  return { study: { ...studyAt(study, axes, point), sweep: [] }, realisation: pick?.realisation ?? 0 }
}

export function describeDrive({ device, input }: Study): string {
  const unit = driveUnitOf(device)
  const isOfFile = !unit && buildModel(device)?.measurement
  return `${describeGainAndOffset(input, unit)}${isOfFile ? ", in the file's units" : ''}`
}

/** Of the waveform that is exported for hardware, over all nodes. */
export function findExportedRange(study: Study, series: Series, realisation = 0): Range {
  const ends = counting(0, study.network.nodes - 1).flatMap((node) => {
    const mask = drawMask(study, realisation, node).map((row) => Array.from(row))
    return findMaskedRange(withValue(study, 'input.mask', mask), series)
  })
  return extentOf(ends)
}

export const describeDriveRange = (study: Study, series: Series) =>
  describeSpan(findExportedRange(study, series), driveUnitOf(study.device))
