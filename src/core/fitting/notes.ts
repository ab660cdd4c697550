import { extentOf, width } from '../base'
import type { LoopFit } from './loop-fit'
import { sideOf, type MeasuredLoop } from './measured-loop'
import { gridOf, openingAt } from './opening'
import { travelOf } from './sweeps'
import type { Transitions } from './transition'

type Fit = Omit<LoopFit, 'notes' | 'doubts'>
/** Each applies only if its condition holds. A doubt is a reason not to trust the fit. */
type Note = { when: boolean; remark: string } | { when: boolean; doubt: string }

export const SIGN_RESTORED =
  'The response was taken to be a magnitude, and its sign was restored at negative drive.'

const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`

function transitionNotes(fit: Fit, transitions: Transitions): Note[] {
  const [gradual, faint] = ['gradual', 'faint'].map((shape) => {
    const sides = (['low', 'high'] as const).filter((side) => transitions[side].shape === shape)
    return sides.length === 2 ? 'both thresholds' : sides.map((side) => `the ${side} threshold`).join('')
  })
  const room = Math.min(fit.thresholdLow - fit.driveRange[0], fit.driveRange[1] - fit.thresholdHigh)
  const cause = fit.cycles < 2 ? 'it takes two cycles or more' : 'single cycles do not locate the thresholds'
  return [
    {
      when: gradual !== '',
      remark: `Switching is gradual at ${gradual}. Such a threshold is only nominal: it is estimated where the loop has almost closed, not where the response is steepest.`,
    },
    {
      when: faint !== '',
      remark: `No single sweep shows a jump at ${faint}. Such a threshold is estimated where the branches of all cycles together meet or swap, and adds nothing to the spread.`,
    },
    {
      when: room < 0.011 * width(fit.driveRange),
      doubt:
        'A threshold lies at or beyond an end of the measured range. It says where the sweep turned rather than where the device switches, and a drive within the range will hardly cross it.',
    },
    { when: fit.thresholdSpread === undefined, remark: `The spread of the thresholds is unknown: ${cause}.` },
  ]
}

function shapeNotes(loop: MeasuredLoop): Note[] {
  const widest = extentOf(gridOf(loop).map((v) => Math.abs(openingAt(loop, v))))[1]
  const atEnds = Math.max(...loop.overlap.map((v) => Math.abs(openingAt(loop, v))))
  return [
    {
      when: widest < 0.05 * loop.responseSpan,
      doubt: `The loop is narrow: it opens by at most ${percent(widest / loop.responseSpan)} of the response's range. Drift or a lagging instrument can do that too.`,
    },
    {
      when: atEnds > Math.max(0.3 * widest, 4 * loop.noise),
      doubt:
        'The loop does not close at the end of the sweep. The device may have drifted, or not switched fully.',
    },
  ]
}

/** A measurement that starts on the other branch shows a false switch where its end meets its start. */
function switchesAtStart(loop: MeasuredLoop, transitions: Transitions): boolean {
  const [first] = loop.sweeps
  const { threshold, switches } = first.direction === 1 ? transitions.high : transitions.low
  const { parts } = sideOf(loop, first.direction)
  const seam = parts.find(({ sweep }) => sweep === first)
  if (!seam || parts[0] === seam || switches.size > 0) return false
  return Math.abs(threshold - loop.drive[seam.from]) < 0.05 * loop.driveSpan
}

/** Branches that both pass through the origin close a loop there, whether or not the device switched back. */
function mayNotReset({ drive, sweeps, driveSpan }: MeasuredLoop, transitions: Transitions): boolean {
  const back = sweeps[0].direction === 1 ? transitions.low : transitions.high
  const endsAtZero = [drive[0], drive[drive.length - 1]].every((v) => Math.abs(v) < 0.05 * driveSpan)
  return sweeps.length === 2 && endsAtZero && back.shape !== 'abrupt'
}

function coverageNotes(loop: MeasuredLoop, transitions?: Transitions): Note[] {
  return [
    {
      when: transitions !== undefined && switchesAtStart(loop, transitions),
      doubt:
        'One threshold only marks where the measurement starts, and is not to be trusted: the device seems to have started on its other branch. Measure a second cycle.',
    },
    {
      when: transitions !== undefined && mayNotReset(loop, transitions),
      doubt:
        'One sweep out from zero and back does not show that the device switched back, as the model assumes. Measure a second cycle, or both polarities.',
    },
    {
      when: loop.sweeps.slice(1, -1).some((sweep) => travelOf(loop.drive, sweep) < 0.89 * loop.driveSpan),
      remark:
        'The cycles differ in amplitude. The branches come from the widest, and the fit error from all.',
    },
    {
      when: width(loop.overlap) < 0.89 * loop.driveSpan,
      doubt: 'Part of the drive range was swept in one direction only, so a threshold there would be missed.',
    },
  ]
}

/** `errorWithOutliers` is the fit error over every reading. */
export function notesOn(
  fit: Fit,
  loop: MeasuredLoop,
  errorWithOutliers: number,
  transitions?: Transitions,
): Pick<LoopFit, 'notes' | 'doubts'> {
  const outliers = fit.outliers.length === 1 ? '1 outlier was' : `${fit.outliers.length} outliers were`
  const notes: Note[] = [
    ...(transitions ? [...transitionNotes(fit, transitions), ...shapeNotes(loop)] : []),
    {
      when: !transitions,
      doubt:
        'There is no measurable hysteresis: the two directions agree within the noise. Both branches are the same curve, so the thresholds have no effect.',
    },
    { when: fit.magnitude, remark: SIGN_RESTORED },
    {
      when: fit.outliers.length > 0,
      remark: `${outliers} set aside. Over every reading, the fit error is ${errorWithOutliers.toPrecision(2)}.`,
    },
    {
      when: fit.fitError > 0.15,
      doubt: 'The model misses much of the data. Check the overlay for noise, drift or thresholds that vary.',
    },
    ...coverageNotes(loop, transitions),
  ].filter(({ when }) => when)
  return {
    notes: notes.map((note) => ('doubt' in note ? note.doubt : note.remark)),
    doubts: notes.flatMap((note) => ('doubt' in note ? note.doubt : [])),
  }
}
