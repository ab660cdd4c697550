import { counting, describeSpan, formatNumber, width, withValue } from '../../base'
import { type DeviceModel, play } from '../../devices/device-model'
import { buildModel } from '../../devices/registry'
import { DIVERGENCE, diverges } from '../../engine/divergence'
import { canLeaveMeasuredRange, findDriveRange } from '../../engine/drive-range'
import type { SeriesCache } from '../../engine/series-cache'
import type { Study } from '../../study/schema'
import { isCoupled } from '../../study/shape'
import { axesOf, listCorners } from '../../study/sweep'
import { findBestDrive } from '../best-drive'
import { gatherResults } from '../summary'
import type { Check } from './check'

/** A threshold moves by this many of its standard deviations less than once in a billion steps. */
const NEVER = 6
/** It moves by this many often enough to show in a score. */
const SELDOM = 2
/** Offsets are tried at up to this many values, since the one that suits a loop lies between the corners. */
const OFFSETS_TRIED = 21

const FILLED = 0.85

/** For a device with a loop but no single pair of thresholds: whether the drive's whole range leaves it as it is. */
function findClosedLoop(study: Study, model: DeviceModel, series: SeriesCache) {
  if (!model.loop || model.measurement || model.noise || study.network.spread > 0) return undefined
  const range = findDriveRange(study, series.load(study))
  const state = model.start()
  // The first cycle may switch a part of it once, and for good.
  const [, , low, high] = play(state, [...range, ...range])
  return low === high
    ? { span: width(range), text: `stays within ${describeSpan(range)} and never crosses the loop` }
    : undefined
}

/** The thresholds that the drive does not pass, even when noise and spread move them by so many deviations. */
function findShortfall(study: Study, series: SeriesCache, deviations: number) {
  const model = buildModel(study.device)
  if (!model?.branches) return model && findClosedLoop(study, model, series)
  const { branches } = model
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
    text: `stays within ${describeSpan(range)} and never passes the threshold at ${missed.join(' or ')}`,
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
  // A sweep that fills a measured range cannot go further, and its best drive is checked once it has run.
  const measured = buildModel(study.device)?.measurement?.driveRange
  if (measured && study.sweep.length > 0 && corners.stuck[0].span > FILLED * width(measured)) return []
  const drive =
    study.sweep.length > 0 ? 'No point of the sweep passes both thresholds. Its widest drive' : 'The drive'
  return `${drive} ${corners.stuck[0].text}, so the device will not switch back and forth. Raise the gain, or move the offset.`
}

/** Where the drive stays, if it switches the device too seldom to show in a score. */
export const findStuckDrive = (study: Study, series: SeriesCache) => findShortfall(study, series, SELDOM)

export const bestDriveNeverSwitches: Check = ({ study, series, scores }) => {
  const best = scores && buildModel(study.device)?.branches && findBestDrive(gatherResults(scores))
  const shortfall = best && series && findStuckDrive(best.study, series)
  if (!shortfall) return []
  return `The best drive ${shortfall.text}, so its score comes from the curve of one branch, not from hysteresis.`
}

export const beyondMeasuredRange: Check = ({ study, series }) => {
  const measurement = buildModel(study.device)?.measurement
  if (!series || !measurement || measurement.isSkippedBeyond) return []
  if (!listCorners(study).some((corner) => canLeaveMeasuredRange(corner, series.load(corner), measurement)))
    return []
  const there = measurement.isHeldBeyond
    ? 'the model holds its last response, a nonlinearity that your device may not have'
    : 'nothing has tested the model'
  return [`The drive can leave the measured range, ${describeSpan(measurement.driveRange)}. There ${there}.`]
}

/** No readout of bounded responses scores this far from 0. */
const ABSURD_SCORE = 1e6

export const networkDiverges: Check = ({ study, series, scores }) => {
  const corners = listCorners(study).filter(isCoupled)
  if (!series || corners.length === 0) return []
  const runaway = corners.filter((at) => diverges(at, series.load(at)))
  // A rare mask, or a late burst, shows only in the scores.
  const isAbsurd = (point: number) => scores!.scores(point, 0).some((score) => Math.abs(score) > ABSURD_SCORE)
  const isUnbounded = corners.some((at) => !Number.isFinite(width(findDriveRange(at, series.load(at)))))
  if (runaway.length === 0 && !(isUnbounded && scores && counting(0, scores.points - 1).some(isAbsurd)))
    return []
  return [
    runaway.length === listCorners(study).length
      ? DIVERGENCE
      : `${DIVERGENCE} This holds for some of the masks or sweep points.`,
  ]
}
