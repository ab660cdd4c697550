// No file says what a device went through before its first reading, and every model meets that in the same way. The
// first readings only set the history, if they can be spared. Then the start that explains the rest best is taken.
import { extentOf, type Range, width } from '../base'
import { type DeviceModel, play, type Side } from '../devices/device-model'
import { splitAtTurns, TURN } from '../measurements/sweeps'
import { findRowDuration, listDurations, type MeasuredTrace } from '../measurements/traces'

/** Of a record that opens with steps, this share is history, up to so many rows. */
const OPENING_STEPS = { share: 0.05, rows: 200 }

/** How many rows a record can spare: some of its opening steps, or a first sweep from mid-range that a later one repeats. */
function countLeadIn({ drive, response }: MeasuredTrace, steps: Uint8Array): number {
  if (Number.isNaN(response[0])) return 0
  if (steps[0]) return Math.min(OPENING_STEPS.rows, Math.floor(OPENING_STEPS.share * drive.length))
  const range = extentOf(drive)
  const margin = TURN.share * width(range)
  const [first, ...later] = splitAtTurns(drive, margin)
  const along = (row: number) => first.direction * drive[row]
  const isFromEnd = Math.abs(drive[0] - range[first.direction === 1 ? 0 : 1]) < margin
  const isRepeated = later.some(
    (sweep) => along(sweep.first) < along(0) && along(sweep.last) > along(first.last) - margin,
  )
  return isRepeated && !isFromEnd ? first.last : 0
}

/** `steps` are those of `markSteps`. */
export const withoutLeadIn = (trace: MeasuredTrace, steps: Uint8Array): MeasuredTrace => ({
  ...trace,
  response: trace.response.slice().fill(NaN, 0, countLeadIn(trace, steps)),
})

/** Whether a record first turns within the range. Only an end of the range wipes out all that went before. */
export function doesStartLast({ drive }: MeasuredTrace, range: Range): boolean {
  const margin = TURN.share * width(range)
  const [{ first, last }] = splitAtTurns(drive, margin)
  return [first, last].every((row) => range.every((end) => Math.abs(drive[row] - end) > margin))
}

/**
 * As a run starts, after the trace's own drive as in a measurement that repeats, or saturated at one end. A number is that
 * share of the way from the low end's start to the high end's.
 */
export type Start = 'fresh' | 'cycled' | Side | number

/** Most measurements repeat, so `cycled` comes first. */
export const ALL_STARTS: Exclude<Start, number>[] = ['cycled', 'fresh', 'low', 'high']

type Played = Pick<MeasuredTrace, 'drive' | 'time'>
type Recorded = Played & Pick<MeasuredTrace, 'response'>

function twice(values: Float64Array): Float64Array {
  const both = new Float64Array(2 * values.length)
  both.set(values)
  both.set(values, values.length)
  return both
}

/** `play` gives what follows from a saturated end. */
export function playBetweenEnds(share: number, play: (side: Side) => Float64Array): Float64Array {
  const [low, high] = [play('low').slice(), play('high')]
  for (let k = 0; k < low.length; k++) low[k] += share * (high[k] - low[k])
  return low
}

/** A model with no loop has no saturated ends, and starts fresh instead. Without times, a row lasts one step. */
export function playFrom(model: DeviceModel, from: Start, trace: Played): Float64Array {
  if (typeof from === 'number') return playBetweenEnds(from, (side) => playFrom(model, side, trace))
  const [{ start, loop, playTimed, usualStepDuration = 1 }, { drive }] = [model, trace]
  const side = loop && (from === 'low' || from === 'high') ? from : undefined
  if (playTimed) {
    const durations = listDurations(
      trace,
      trace.time ? (findRowDuration([trace]) ?? usualStepDuration) : usualStepDuration,
    )
    return from === 'cycled'
      ? playTimed(twice(drive), twice(durations)).slice(drive.length)
      : playTimed(drive, durations, side)
  }
  const state = side ? loop!.startSaturated(side) : start()
  if (from === 'cycled') play(state, drive)
  return play(state, drive)
}

/** A start has faded if under this share of its squared effect falls on the later half of a record. */
const FADED = 0.05

/**
 * A device that relaxes can begin anywhere between its ends. This is the best such start, if it fades. One that lasted
 * could tell one record from another, and so pass unlike records off as memory.
 */
export function listFadingStart(model: DeviceModel, trace: Recorded): number[] {
  if (!model.playTimed || !model.loop) return []
  const [low, high] = [playFrom(model, 'low', trace), playFrom(model, 'high', trace)]
  let [late, all, along] = [0, 0, 0]
  trace.response.forEach((value, k) => {
    if (Number.isNaN(value)) return
    const gap = high[k] - low[k]
    if (2 * k >= low.length) late += gap * gap
    all += gap * gap
    along += gap * (value - low[k])
  })
  return late < FADED * all ? [Math.max(0, Math.min(1, along / all))] : []
}

/** A start has to cut the squared error to this share to take the place of an earlier one. */
const BETTER = 0.99

export function findStart<S extends Start>(model: DeviceModel, trace: Recorded, starts: S[]): S {
  const squaredError = (from: Start) =>
    playFrom(model, from, trace).reduce(
      (total, value, k) => total + ((value - trace.response[k]) ** 2 || 0),
      0,
    )
  if (starts.length === 1) return starts[0]
  const errors = starts.map(squaredError)
  return starts[errors.reduce((best, error, s) => (error < BETTER * errors[best] ? s : best), 0)]
}
