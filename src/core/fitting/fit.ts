import { extentOf, InputError } from '../base'
import type { Thresholds } from '../devices/device-model'
import { fitOpenLoop, fitSingleCurve } from './device-fit'
import { lineCurve } from './lines'
import type { LoopFit } from './loop-fit'
import { replayError, type LoopModel } from './loop-model'
import { looksLikeMagnitude, restoreSign } from './magnitude'
import { prepareLoop, type MeasuredLoop } from './measured-loop'
import { notesOn } from './notes'
import { centreCurve, isOpen } from './opening'
import { findSpikes } from './spikes'
import { countCycles, findSweeps } from './sweeps'
import { pooledSpread, switchDrives } from './transition'

/** What is absent is estimated. */
export interface LoopOptions extends Partial<Thresholds> {
  /** Whether the response was stored without its sign. */
  magnitude?: boolean
}

export const FEWEST_READINGS = 12

function checkInput(drive: Float64Array, response: Float64Array, options: LoopOptions): void {
  if (drive.length !== response.length) {
    throw new InputError(
      `The drive has ${drive.length} values and the response ${response.length}. Choose two columns of the same sweep.`,
    )
  }
  if (drive.length < FEWEST_READINGS) {
    throw new InputError(
      `A loop needs at least ${FEWEST_READINGS} points, and there are ${drive.length}. Measure with smaller steps.`,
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

/** A sweep that starts between the thresholds may be on either branch, so the data decides. */
function bestStart(model: LoopModel, { drive, response }: MeasuredLoop) {
  const [on1, on2] = ([1, 2] as const).map((initialBranch) => ({
    initialBranch,
    fitError: replayError({ ...model, initialBranch }, drive, response),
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

  const driveRange = extentOf(drive)
  const hasHysteresis = isOpen(loop)
  const { model, lines, transitions } = hasHysteresis
    ? fitOpenLoop(loop, driveRange, options)
    : fitSingleCurve(loop, centreCurve(loop), driveRange, options)

  const { branches, ...lineThresholds } = lines
  const [branch1, branch2] = branches.map((line) => lineCurve(line, driveRange))
  const cycles = countCycles(drive, sweeps)
  const thresholdSpread = transitions && cycles > 1 ? pooledSpread(transitions) : undefined
  const fit = {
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
    isGradual: transitions?.low.shape === 'gradual' && transitions.high.shape === 'gradual',
    hasJump: [transitions?.low.shape, transitions?.high.shape].includes('abrupt'),
    magnitude,
    response: Array.from(response),
    outliers,
  }
  return { ...fit, ...notesOn(fit, loop, replayError(fit, drive, response), transitions) }
}
