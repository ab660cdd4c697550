// What the user should know of a fit of two branches.
import { applicable, extentOf, width } from '../../../base'
import type { Finding } from '../../../devices/evidence'
import { splitAtJoins } from '../../../measurements/samples'
import { findSweeps, travelOf } from '../../../measurements/sweeps'
import type { LoopFit } from './fit-branches'
import { type MeasuredLoop, NEAR, sideOf } from './major-loop'
import { gridOf, openingAt } from './opening'
import type { Transitions } from './transition'

/** Drift or a lagging instrument can open a loop by this share of the response's range. */
const NARROW = 0.05
/** A loop stays open if at an end it keeps this share of its widest opening, and so many times the noise. */
const STILL_OPEN = { share: 0.3, deviations: 4 }
/** Two drives are about the same within this share of the range. */
const SAME_DRIVE = 0.05
/** A sweep of less than this share of the range is no longer a whole one. */
const WHOLE_SWEEP = 0.89
/** The NRMSE at which the model plainly departs from the data in a plot. */
const LARGE_ERROR = 0.15

function reviewOpening(
  fit: LoopFit,
  loop: MeasuredLoop,
  cycles: number,
  transitions: Transitions,
): Finding[] {
  const { model, driveRange, thresholdSpread: spread } = fit
  const [gradual, faint] = ['gradual', 'faint'].map((shape) => {
    const sides = (['low', 'high'] as const).filter((side) => transitions[side].shape === shape)
    return sides.length === 2 ? ('both' as const) : sides.at(0)
  })
  const room = Math.min(model.thresholdLow - driveRange[0], driveRange[1] - model.thresholdHigh)
  const widest = extentOf(gridOf(loop).map((v) => Math.abs(openingAt(loop, v))))[1]
  const atEnds = Math.max(...loop.overlap.map((v) => Math.abs(openingAt(loop, v))))
  const staysOpen = atEnds > Math.max(STILL_OPEN.share * widest, STILL_OPEN.deviations * loop.noise)
  return applicable<Finding>([
    { code: 'thresholds', low: model.thresholdLow, high: model.thresholdHigh, spread },
    gradual && { code: 'gradual-switch', side: gradual },
    faint && { code: 'faint-switch', side: faint },
    room < NEAR.step * width(driveRange) && { code: 'threshold-at-end' },
    spread === undefined && { code: 'spread-unknown', cycles },
    widest < NARROW * loop.responseSpan && { code: 'narrow-loop', share: widest / loop.responseSpan },
    staysOpen && { code: 'loop-stays-open' },
  ])
}

/** A measurement that starts on the other branch shows a false switch where its end meets its start. */
function switchesAtStart(loop: MeasuredLoop, transitions: Transitions): boolean {
  const [first] = loop.sweeps
  const { threshold, switches } = first.direction === 1 ? transitions.high : transitions.low
  const { parts } = sideOf(loop, first.direction)
  const seam = parts.find(({ sweep }) => sweep === first)
  if (!seam || parts[0] === seam || switches.size > 0) return false
  return Math.abs(threshold - loop.drive[seam.from]) < SAME_DRIVE * loop.driveSpan
}

/** Branches that both pass through the origin close a loop there, whether or not the device switched back. */
function mayNotReset({ drive, sweeps, driveSpan }: MeasuredLoop, transitions: Transitions): boolean {
  const back = sweeps[0].direction === 1 ? transitions.low : transitions.high
  const endsAtZero = [drive[0], drive[drive.length - 1]].every((v) => Math.abs(v) < SAME_DRIVE * driveSpan)
  return sweeps.length === 2 && endsAtZero && back.shape !== 'abrupt'
}

export function reviewLoop(fit: LoopFit): Finding[] {
  const { model, sweeps, driveRange, fitError } = fit
  const ofError = applicable<Finding>([
    { code: 'fit-error', error: fitError, ofLines: fit.lines.fitError },
    fitError > LARGE_ERROR && { code: 'large-error', error: fitError },
  ])
  if (!sweeps) return [{ code: 'thresholds', low: model.thresholdLow, high: model.thresholdHigh }, ...ofError]
  const { loop, cycles, transitions } = sweeps
  const isShort = (travel: number) => travel < WHOLE_SWEEP * loop.driveSpan
  const hasMinorLoops = splitAtJoins(loop).some(({ drive }) =>
    findSweeps(drive)
      .slice(1, -1)
      .some((sweep) => isShort(travelOf(drive, sweep))),
  )
  return applicable<Finding>([
    { code: 'cycles', count: cycles, low: driveRange[0], high: driveRange[1] },
    ...(transitions ? reviewOpening(fit, loop, cycles, transitions) : [{ code: 'no-hysteresis' } as const]),
    ...ofError,
    transitions && switchesAtStart(loop, transitions) && { code: 'switch-at-start' },
    transitions && mayNotReset(loop, transitions) && { code: 'may-not-reset' },
    hasMinorLoops && { code: 'unlike-amplitudes' },
    isShort(width(loop.overlap)) && { code: 'swept-one-way' },
  ])
}
