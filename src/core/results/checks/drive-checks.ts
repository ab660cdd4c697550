import { formatNumber, width, withValue, type Range } from '../../base'
import { buildModel } from '../../devices/registry'
import { canLeaveMeasuredRange, findDriveRange } from '../../engine/drive-range'
import type { SeriesCache } from '../../engine/series-cache'
import type { Study } from '../../study/schema'
import { axesOf, listCorners } from '../../study/sweep'
import { findBestDrive } from '../findings'
import { gatherResults } from '../summary'
import type { Check } from './check'

/** A threshold moves by this many of its standard deviations less than once in a billion steps. */
const NEVER = 6
/** It moves by this many often enough to show in a score. */
const SELDOM = 2
/** Offsets are tried at up to this many values, since the one that suits a loop lies between the corners. */
const OFFSETS_TRIED = 21

const inWords = (range: Range) => range.map((v) => formatNumber(v)).join(' to ')

/** The thresholds that the drive does not pass, even when noise and spread move them by so many deviations. */
function findShortfall(study: Study, series: SeriesCache, deviations: number) {
  const branches = buildModel(study.device)?.branches
  if (!branches) return undefined
  const { thresholdLow, thresholdHigh, thresholdNoise } = branches
  const range = findDriveRange(study, series.load(study))
  // Spread stretches a loop and moves it, each by a share of its half-width.
  const ofSpread = study.network.spread * Math.SQRT1_2 * (thresholdHigh - thresholdLow)
  const margin = deviations * Math.hypot(thresholdNoise, ofSpread)
  const missed = [
    ...(range[0] - margin >= thresholdLow ? [thresholdLow] : []),
    ...(range[1] + margin <= thresholdHigh ? [thresholdHigh] : []),
  ].map((threshold) => formatNumber(threshold))
  if (missed.length === 0) return undefined
  return {
    span: width(range),
    text: `stays within ${inWords(range)} and never passes the threshold at ${missed.join(' or ')}`,
  }
}

/** The corners of the sweep at which no offset lets the drive pass both thresholds, the widest drive first. */
function findStuckCorners(study: Study, series: SeriesCache) {
  const axis = axesOf(study).find(({ parameter }) => parameter === 'input.offset')
  const swept = axis?.values ?? [study.input.offset]
  const offsets = swept.filter((_, i) => i % Math.ceil(swept.length / OFFSETS_TRIED) === 0)
  const corners = listCorners(study)
  const stuck = corners.flatMap((corner) => {
    const at = (offset: number) => findShortfall(withValue(corner, 'input.offset', offset), series, NEVER)
    return (offsets.every(at) && at(offsets[offsets.length >> 1])) || []
  })
  return { stuck: stuck.sort((a, b) => b.span - a.span), isEverywhere: stuck.length === corners.length }
}

export const neverSwitches: Check = ({ study, series }) => {
  const corners = series && findStuckCorners(study, series)
  if (!corners?.isEverywhere) return []
  const drive =
    study.sweep.length > 0 ? 'No point of the sweep passes both thresholds. Its widest drive' : 'The drive'
  return [
    `${drive} ${corners.stuck[0].text}, so the device will not switch back and forth. Raise the gain, or move the offset.`,
  ]
}

/** Many sweeps start below the thresholds on purpose, so this is only a hint for whoever sets one up. */
export const sweepEndNeverSwitches: Check = ({ study, series, isBeingEdited }) => {
  const corners = series && isBeingEdited && findStuckCorners(study, series)
  if (!corners || corners.isEverywhere || corners.stuck.length === 0) return []
  return [`At one end of the sweep the drive ${corners.stuck[0].text}.`]
}

export const bestDriveNeverSwitches: Check = ({ study, series, scores }) => {
  const best = scores && buildModel(study.device)?.measurement && findBestDrive(gatherResults(scores))
  const shortfall = best && series && findShortfall(best.study, series, SELDOM)
  if (!shortfall) return []
  return [
    `The best drive ${shortfall.text}, so its score comes from the curve of one branch, not from hysteresis.`,
  ]
}

export const beyondMeasuredRange: Check = ({ study, series }) => {
  const measurement = buildModel(study.device)?.measurement
  if (!series || !measurement || measurement.isSkippedBeyond) return []
  if (!listCorners(study).some((corner) => canLeaveMeasuredRange(corner, series.load(corner), measurement)))
    return []
  return [
    `The drive can leave the measured range, ${inWords(measurement.driveRange)}. There the model holds its last response, a nonlinearity that your device may not have.`,
  ]
}
