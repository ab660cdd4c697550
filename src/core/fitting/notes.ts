import { extentOf, width } from '../base/ranges'
import type { LoopFit } from './loop-fit'
import { sideOf, type MeasuredLoop } from './measured-loop'
import { gridOf, openingAt } from './opening'
import { travelOf } from './sweeps'
import type { Transitions } from './transition'

type Fit = Omit<LoopFit, 'notes' | 'doubts'>
type Note = { text: string; isDoubt: boolean }

const remark = (text: string): Note => ({ text, isDoubt: false })
const doubt = (text: string): Note => ({ text, isDoubt: true })
const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`

function transitionNotes(fit: Fit, transitions: Transitions): Note[] {
  const named = (shape: string) => {
    const sides = (['low', 'high'] as const).filter((side) => transitions[side].shape === shape)
    return sides.length === 2 ? 'both thresholds' : sides.map((side) => `the ${side} threshold`).join('')
  }
  const notes: Note[] = []
  if (named('gradual')) {
    notes.push(
      remark(
        `Switching is gradual at ${named('gradual')}. Such a threshold is only nominal: it is estimated where the loop has almost closed, not where the response is steepest.`,
      ),
    )
  }
  if (named('faint')) {
    notes.push(
      remark(
        `No single sweep shows a jump at ${named('faint')}. Such a threshold is estimated where the branches of all cycles together meet or swap, and adds nothing to the spread.`,
      ),
    )
  }
  const room = Math.min(fit.thresholdLow - fit.driveRange[0], fit.driveRange[1] - fit.thresholdHigh)
  if (room < 0.011 * width(fit.driveRange)) {
    notes.push(
      doubt(
        'A threshold lies at or beyond an end of the measured range. It says where the sweep turned rather than where the device switches, and a drive within the range will hardly cross it.',
      ),
    )
  }
  if (fit.thresholdSpread === undefined) {
    const cause =
      fit.cycles < 2 ? 'it takes two cycles or more' : 'single cycles do not locate the thresholds'
    notes.push(remark(`The spread of the thresholds is unknown: ${cause}.`))
  }
  return notes
}

function shapeNotes(loop: MeasuredLoop): Note[] {
  const notes: Note[] = []
  const widest = extentOf(gridOf(loop).map((v) => Math.abs(openingAt(loop, v))))[1]
  const atEnds = Math.max(...loop.overlap.map((v) => Math.abs(openingAt(loop, v))))
  if (widest < 0.05 * loop.responseSpan) {
    notes.push(
      doubt(
        `The loop is narrow: it opens by at most ${percent(widest / loop.responseSpan)} of the response's range. Drift or a lagging instrument can do that too.`,
      ),
    )
  }
  if (atEnds > Math.max(0.3 * widest, 4 * loop.noise)) {
    notes.push(
      doubt(
        'The loop does not close at the end of the sweep. The device may have drifted, or not switched fully.',
      ),
    )
  }
  return notes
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
  const notes: Note[] = []
  if (transitions && switchesAtStart(loop, transitions)) {
    notes.push(
      doubt(
        'One threshold only marks where the measurement starts, and is not to be trusted: the device seems to have started on its other branch. Measure a second cycle.',
      ),
    )
  }
  if (transitions && mayNotReset(loop, transitions)) {
    notes.push(
      doubt(
        'One sweep out from zero and back does not show that the device switched back, as the model assumes. Measure a second cycle, or both polarities.',
      ),
    )
  }
  if (loop.sweeps.slice(1, -1).some((sweep) => travelOf(loop.drive, sweep) < 0.89 * loop.driveSpan)) {
    notes.push(
      remark(
        'The cycles differ in amplitude. The branches come from the widest, and the fit error from all.',
      ),
    )
  }
  if (width(loop.overlap) < 0.89 * loop.driveSpan) {
    notes.push(
      doubt('Part of the drive range was swept in one direction only, so a threshold there would be missed.'),
    )
  }
  return notes
}

/** `errorWithOutliers` is the fit error over every reading. */
export function notesOn(
  fit: Fit,
  loop: MeasuredLoop,
  errorWithOutliers: number,
  transitions?: Transitions,
): Pick<LoopFit, 'notes' | 'doubts'> {
  const notes = transitions
    ? [...transitionNotes(fit, transitions), ...shapeNotes(loop)]
    : [
        doubt(
          'There is no measurable hysteresis: the two directions agree within the noise. Both branches are the same curve, so the thresholds have no effect.',
        ),
      ]
  if (fit.magnitude) {
    notes.push(
      remark('The response was taken to be a magnitude, and its sign was restored at negative drive.'),
    )
  }
  if (fit.outliers.length > 0) {
    const count = fit.outliers.length === 1 ? '1 outlier was' : `${fit.outliers.length} outliers were`
    notes.push(
      remark(`${count} set aside. Over every reading, the fit error is ${errorWithOutliers.toPrecision(2)}.`),
    )
  }
  if (fit.fitError > 0.15) {
    notes.push(
      doubt('The model misses much of the data. Check the overlay for noise, drift or thresholds that vary.'),
    )
  }
  notes.push(...coverageNotes(loop, transitions))
  const texts = (some: Note[]) => some.map(({ text }) => text)
  return { notes: texts(notes), doubts: texts(notes.filter(({ isDoubt }) => isDoubt)) }
}
