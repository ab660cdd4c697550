import { InputError } from '../input-error'
import { fitOpenLoop, fitSingleCurve } from './device-fit'
import { lineCurve, type Thresholds } from './lines'
import { prepareLoop, type Loop } from './loop'
import { looksLikeMagnitude, restoreSign } from './magnitude'
import { replay, type LoopModel } from './model'
import { notesOn } from './notes'
import { rangeOf, squaredDeviations } from './numbers'
import { centreCurve, isOpen } from './opening'
import { findSpikes } from './spikes'
import { countCycles, findSweeps } from './sweeps'
import { pooledSpread, switchDrives } from './transition'

/** What is absent is estimated. */
export interface LoopOptions extends Partial<Thresholds> {
  /** Whether the response was stored without its sign. */
  magnitude?: boolean
}

/** Everything is in the units of the data. */
export interface LoopFit extends LoopModel {
  /** The branch on which the measurement started. */
  initialBranch: 1 | 2
  driveRange: [number, number]
  /** Whole cycles. */
  cycles: number
  /** In order, for each sweep that locates its threshold. The two lists may differ in length, or be empty. */
  thresholdsByCycle: { low: number[]; high: number[] }
  /** The pooled standard deviation of the thresholds. Absent unless two cycles or more locate one. */
  thresholdSpread?: number
  /** The standard deviation of one reading. */
  noise: number
  /** NRMSE of the replayed model, without the outliers. */
  fitError: number
  /** The nearest two-branch linear model. */
  lines: { a1: number; b1: number; a2: number; b2: number; fitError: number } & Thresholds
  /** False when the opening is within the noise. Both branches are then the same curve. */
  hasHysteresis: boolean
  /** Whether the sign of the response was restored. */
  magnitude: boolean
  /** Every reading, with its sign restored. */
  response: number[]
  /** The indices of the readings that were set aside. */
  outliers: number[]
  notes: string[]
}

const fewestReadings = 12

function checkInput(drive: Float64Array, response: Float64Array, options: LoopOptions): void {
  if (drive.length !== response.length) {
    throw new InputError(
      `The drive has ${drive.length} values and the response ${response.length}. Choose two columns of the same sweep.`,
    )
  }
  if (drive.length < fewestReadings) {
    throw new InputError(
      `A loop needs at least ${fewestReadings} points, and there are ${drive.length}. Measure with smaller steps.`,
    )
  }
  const gap = drive.findIndex((v, i) => !Number.isFinite(v) || !Number.isFinite(response[i]))
  if (gap >= 0) throw new InputError(`Point ${gap + 1} is not a finite number. Remove it, or interpolate.`)
  const { thresholdLow, thresholdHigh } = options
  if (![thresholdLow, thresholdHigh].every((value) => value === undefined || Number.isFinite(value))) {
    throw new InputError(
      'A threshold is not a finite number. Give a number, or leave it out to have it estimated.',
    )
  }
  if ((thresholdLow ?? -Infinity) > (thresholdHigh ?? Infinity)) {
    throw new InputError(
      `The low threshold ${thresholdLow} is above the high threshold ${thresholdHigh}. Lower it, or raise the high one.`,
    )
  }
}

function nrmse(model: LoopModel, drive: Float64Array, response: Float64Array): number {
  const error = replay(model, drive).reduce((total, value, i) => total + (value - response[i]) ** 2, 0)
  return Math.sqrt(error / squaredDeviations(response))
}

/** A sweep that starts between the thresholds may be on either branch, so the data decides. */
function bestStart(model: LoopModel, { drive, response }: Loop) {
  const [on1, on2] = ([1, 2] as const).map((initialBranch) => ({
    initialBranch,
    fitError: nrmse({ ...model, initialBranch }, drive, response),
  }))
  if (on1.fitError === on2.fitError) return drive[0] < model.thresholdLow ? on2 : on1
  return on1.fitError < on2.fitError ? on1 : on2
}

/** Turns a measured sweep into a device with two branches. docs/measured-loops.md gives the method. */
export function fitLoop(drive: Float64Array, measured: Float64Array, options: LoopOptions = {}): LoopFit {
  checkInput(drive, measured, options)
  const sweeps = findSweeps(drive)
  const magnitude = options.magnitude ?? looksLikeMagnitude(drive, measured, sweeps)
  const response = magnitude ? restoreSign(drive, measured, sweeps) : measured
  const outliers = findSpikes(response)
  const setAside = new Set(outliers)
  const kept = (values: Float64Array) => values.filter((_, i) => !setAside.has(i))
  const loop = prepareLoop(kept(drive), kept(response))

  const driveRange = rangeOf(drive)
  const centre = centreCurve(loop)
  const hasHysteresis = isOpen(loop, centre)
  const { model, lines, transitions } = hasHysteresis
    ? fitOpenLoop(loop, driveRange, options)
    : fitSingleCurve(loop, centre, driveRange, options)

  const { branches, ...lineThresholds } = lines
  const [branch1, branch2] = branches.map((line) => lineCurve(line, driveRange))
  const cycles = countCycles(drive, sweeps)
  const thresholdSpread = transitions && cycles > 1 ? pooledSpread(transitions) : undefined
  const fit: LoopFit = {
    ...model,
    ...bestStart(model, loop),
    driveRange,
    noise: loop.noise,
    cycles,
    thresholdsByCycle: {
      low: transitions ? switchDrives(transitions.low) : [],
      high: transitions ? switchDrives(transitions.high) : [],
    },
    ...(thresholdSpread !== undefined && { thresholdSpread }),
    lines: {
      a1: branches[0].slope,
      b1: branches[0].offset,
      a2: branches[1].slope,
      b2: branches[1].offset,
      ...lineThresholds,
      fitError: bestStart({ branch1, branch2, ...lineThresholds }, loop).fitError,
    },
    hasHysteresis,
    magnitude,
    response: Array.from(response),
    outliers,
    notes: [],
  }
  return { ...fit, notes: notesOn(fit, loop, nrmse(fit, drive, response), transitions) }
}
