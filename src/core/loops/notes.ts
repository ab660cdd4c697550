import { traceOf, type Loop } from './loop'
import { rangeOf, width } from './numbers'
import { gridOf, openingAt } from './opening'
import type { LoopFit } from './fit'
import { travelOf } from './sweeps'
import type { Transitions } from './transition'

const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`

function transitionNotes(fit: LoopFit, transitions: Transitions): string[] {
  const named = (kind: string) => {
    const sides = (['low', 'high'] as const).filter((side) => transitions[side].kind === kind)
    return sides.length === 2 ? 'both thresholds' : sides.map((side) => `the ${side} threshold`).join('')
  }
  const notes: string[] = []
  if (named('gradual')) {
    notes.push(
      `Switching is gradual at ${named('gradual')}. Such a threshold is only nominal: it is estimated where the loop has almost closed, not where the response is steepest.`,
    )
  }
  if (named('faint')) {
    notes.push(
      `No single sweep shows a jump at ${named('faint')}. Such a threshold is estimated where the branches of all cycles together meet or swap, and adds nothing to the spread.`,
    )
  }
  const room = Math.min(fit.thresholdLow - fit.driveRange[0], fit.driveRange[1] - fit.thresholdHigh)
  if (room < 0.011 * width(fit.driveRange)) {
    notes.push(
      'A threshold lies at or beyond an end of the measured range. It says where the sweep turned rather than where the device switches, and a drive within the range will hardly cross it.',
    )
  }
  if (fit.thresholdSpread === undefined) {
    const cause =
      fit.cycles < 2 ? 'it takes two cycles or more' : 'single cycles do not locate the thresholds'
    notes.push(`The spread of the thresholds is unknown: ${cause}.`)
  }
  return notes
}

function shapeNotes(loop: Loop): string[] {
  const notes: string[] = []
  const widest = rangeOf(gridOf(loop).map((v) => Math.abs(openingAt(loop, v))))[1]
  const atEnds = Math.max(...loop.overlap.map((v) => Math.abs(openingAt(loop, v))))
  if (widest < 0.05 * loop.responseSpan) {
    notes.push(
      `The loop is narrow: it opens by at most ${percent(widest / loop.responseSpan)} of the response's range. Drift or a lagging instrument can do that too.`,
    )
  }
  if (atEnds > Math.max(0.3 * widest, 4 * loop.noise)) {
    notes.push(
      'The loop does not close at the end of the sweep. The device may have drifted, or not switched fully.',
    )
  }
  return notes
}

/** A measurement that starts on the other branch shows a false switch where its end meets its start. */
function switchesAtStart(loop: Loop, transitions: Transitions): boolean {
  const [first] = loop.sweeps
  const { threshold, switches } = first.direction === 1 ? transitions.high : transitions.low
  const { parts } = traceOf(loop, first.direction)
  const seam = parts.find(({ sweep }) => sweep === first)
  if (!seam || parts[0] === seam || switches.size > 0) return false
  return Math.abs(threshold - loop.drive[seam.from]) < 0.05 * loop.driveSpan
}

/** Branches that both pass through the origin close a loop there, whether or not the device switched back. */
function mayNotReset({ drive, sweeps, driveSpan }: Loop, transitions: Transitions): boolean {
  const back = sweeps[0].direction === 1 ? transitions.low : transitions.high
  const endsAtZero = [drive[0], drive[drive.length - 1]].every((v) => Math.abs(v) < 0.05 * driveSpan)
  return sweeps.length === 2 && endsAtZero && back.kind !== 'abrupt'
}

function coverageNotes(loop: Loop, transitions?: Transitions): string[] {
  const notes: string[] = []
  if (transitions && switchesAtStart(loop, transitions)) {
    notes.push(
      'One threshold only marks where the measurement starts, and is not to be trusted: the device seems to have started on its other branch. Measure a second cycle.',
    )
  }
  if (transitions && mayNotReset(loop, transitions)) {
    notes.push(
      'One sweep out from zero and back does not show that the device switched back, as the model assumes. Measure a second cycle, or both polarities.',
    )
  }
  if (loop.sweeps.slice(1, -1).some((sweep) => travelOf(loop.drive, sweep) < 0.89 * loop.driveSpan)) {
    notes.push(
      'The cycles differ in amplitude. The branches come from the widest, and the fit error from all.',
    )
  }
  if (width(loop.overlap) < 0.89 * loop.driveSpan) {
    notes.push(
      'Part of the drive range was swept in one direction only, so a threshold there would be missed.',
    )
  }
  return notes
}

/** What the user should know before relying on a fit. `errorWithOutliers` is over every reading. */
export function notesOn(
  fit: LoopFit,
  loop: Loop,
  errorWithOutliers: number,
  transitions?: Transitions,
): string[] {
  const notes = transitions
    ? [...transitionNotes(fit, transitions), ...shapeNotes(loop)]
    : [
        'There is no measurable hysteresis: the two directions agree within the noise. Both branches are the same curve, so the thresholds have no effect.',
      ]
  if (fit.magnitude) {
    notes.push('The response was taken to be a magnitude, and its sign was restored at negative drive.')
  }
  if (fit.outliers.length > 0) {
    const count = fit.outliers.length === 1 ? '1 outlier was' : `${fit.outliers.length} outliers were`
    notes.push(
      `${count} set aside. Over every reading, the fit error is ${errorWithOutliers.toPrecision(2)}.`,
    )
  }
  if (fit.fitError > 0.15) {
    notes.push(
      'The model misses much of the data. Check the overlay for noise, drift or thresholds that vary.',
    )
  }
  return [...notes, ...coverageNotes(loop, transitions)]
}
