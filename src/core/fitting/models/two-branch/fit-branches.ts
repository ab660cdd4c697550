// Two branches from any drive: from its sweeps if it has any, and otherwise from its steps.
import { extentOf, highest, type Range, refuse, unlessRefused, width } from '../../../base'
import type { Thresholds } from '../../../devices/device-model'
import { findThresholdProblems } from '../../../devices/switching'
import type { Readings } from '../../../measurements/samples'
import { keepSweeps, markSteps } from '../../../measurements/steps'
import { findSweeps, travelOf } from '../../../measurements/sweeps'
import { joinReadings, type MeasuredTrace } from '../../../measurements/traces'
import { fitLoop, type SweepFit } from './fit-loop'
import { lineCurve } from './lines'
import { replayError } from './loop-model'
import { fitToSteps, placeThresholds } from './step-fit'

/** Traces that span less of the range than this are minor loops, which two branches cannot learn from. */
const MAJOR = 0.6
/** So many readings are enough to judge two branches by, if each sweep keeps enough to locate its jump. */
const ABRIDGED = { most: 4000, fewestPerSweep: 200 }
/** Other sweeps and steps land between the readings of a sweep, and so place its jump more finely, by these shares of the range. */
const FINE_STRIDES = [1e-3, 1e-4]

/** Of a long measurement: every few readings, from the stretch around its widest sweep. */
function abridge(readings: Readings): Readings {
  const [{ most, fewestPerSweep }, { drive, response, joins = [] }] = [ABRIDGED, readings]
  const sweeps = drive.length > most ? findSweeps(drive) : []
  if (sweeps.length === 0) return readings
  const widestStride = Math.floor(drive.length / sweeps.length / fewestPerSweep)
  const stride = Math.max(1, Math.min(Math.ceil(drive.length / most), widestStride))
  const count = Math.min(Math.floor(drive.length / stride), most)
  const middle = highest(sweeps, (sweep) => travelOf(drive, sweep)).last
  const first = Math.max(0, Math.min(drive.length - count * stride, middle - ((count * stride) >> 1)))
  const pick = (values: Float64Array) => new Float64Array(count).map((_, i) => values[first + i * stride])
  const kept = joins
    .map((join) => Math.ceil((join - first) / stride))
    .filter((join) => join > 0 && join < count)
  return { drive: pick(drive), response: pick(response), joins: kept }
}

/** To the traces that hold a major loop, or failing that to the widest alone. Nothing if they hold no sweeps. */
function fitToSweeps(traces: MeasuredTrace[], given: Partial<Thresholds>, isTrial: boolean) {
  function fitTo(chosen: MeasuredTrace[]) {
    const readings = isTrial ? abridge(joinReadings(chosen)) : joinReadings(chosen)
    return findSweeps(readings.drive).length > 0 ? fitLoop(readings, given) : undefined
  }
  if (traces.length === 1) return fitTo(traces)
  const spans = traces.map((trace) => width(extentOf(joinReadings([trace]).drive)))
  const widest = highest([...spans.keys()], (t) => spans[t])
  const major = traces.filter((_, t) => t === widest || spans[t] >= MAJOR * spans[widest])
  return unlessRefused(() => fitTo(major)) ?? fitTo([traces[widest]])
}

function withFinerJumps(fit: SweepFit, traces: MeasuredTrace[], given: Partial<Thresholds>): SweepFit {
  const { low, high } = fit.sweeps.transitions ?? {}
  const thresholdLow = low?.shape === 'abrupt' ? given.thresholdLow : fit.model.thresholdLow
  const thresholdHigh = high?.shape === 'abrupt' ? given.thresholdHigh : fit.model.thresholdHigh
  return { ...fit, model: placeThresholds(traces, fit.model, { thresholdLow, thresholdHigh }, FINE_STRIDES) }
}

type Branches = Omit<SweepFit, 'sweeps'> & Partial<Pick<SweepFit, 'sweeps'>>

function findBranches(
  traces: MeasuredTrace[],
  range: Range,
  given: Partial<Thresholds>,
  isTrial: boolean,
): Branches {
  const steps = traces.map(markSteps)
  const hasSteps = steps.some((marks) => marks.includes(1))
  const fit = hasSteps
    ? unlessRefused(() => fitToSweeps(keepSweeps(traces, steps), given, isTrial))
    : fitToSweeps(traces, given, isTrial)
  if (fit) return withFinerJumps(fit, traces, given)
  const { model, lines } = fitToSteps(traces, range, given)
  const ofLines = { thresholdLow: model.thresholdLow, thresholdHigh: model.thresholdHigh }
  return {
    model,
    lines,
    ofLines,
    records: traces,
    driveRange: range,
    thresholdSpread: undefined,
    isGradual: false,
    hasJump: true,
  }
}

export type LoopFit = ReturnType<typeof fitBranches>

/** A threshold that is not `given` is estimated. A trial takes only a share of a long measurement. */
export function fitBranches(
  traces: MeasuredTrace[],
  range: Range,
  given: Partial<Thresholds> = {},
  isTrial = false,
) {
  const { thresholdLow = -Infinity, thresholdHigh = Infinity } = given
  for (const { path, message } of findThresholdProblems({ thresholdLow, thresholdHigh }))
    refuse(path, message)
  const { lines, ofLines, ...fit } = findBranches(traces, range, given, isTrial)
  const [branch1, branch2] = lines.map((line) => lineCurve(line, fit.driveRange))
  const [{ slope: a1, offset: b1 }, { slope: a2, offset: b2 }] = lines
  return {
    ...fit,
    fitError: replayError(fit.model, fit.records),
    lines: {
      a1,
      b1,
      a2,
      b2,
      ...ofLines,
      fitError: replayError({ branch1, branch2, ...ofLines }, fit.records),
    },
  }
}
