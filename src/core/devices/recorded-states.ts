// A recording as the state matrix that the readout sees.
import {
  consecutiveSections,
  countedWithin,
  extentOf,
  formatCount,
  formatNumber,
  lengthOf,
  mean,
  type Range,
  refuse,
  type Section,
  squaredDeviations,
  trainedSection,
  width,
  within,
} from '../base'
import { requireTable } from '../data/file-settings'
import type { DataTable } from '../data/table'
import { printable } from '../data/wording'
import type { DeviceUse } from './device-kind'
import { onEvenClock } from './even-rows'
import { readResponses } from './recorded-responses'
import { type Recorded, stepCount, stepsPerSample, timingOf } from './recorded-settings'
import { averageSteps, rowFrom, rowOfStep, rowsInWords, rowsNeeded, type Timing } from './timing'

/** The table whose rows the timing counts. */
export const timedTable = (use: DeviceUse<Recorded>, table: DataTable) =>
  onEvenClock(
    table,
    use.device.time,
    use.device.start === undefined ? undefined : timingOf(use.device),
    stepCount(use),
  )

/** Steps that a recording may lack at its start: those of the buffer that no state delay reads. */
function spareSteps(use: DeviceUse<Recorded>): number {
  return (use.split.buffer - Math.max(0, ...use.readout.stateDelays)) * stepsPerSample(use)
}

/** Why a recording of so many rows does not cover every step that is scored, if it does not. */
export function describeShortfall(
  use: DeviceUse<Recorded>,
  timing: Timing,
  rows: number,
): string | undefined {
  const [steps, perSample] = [stepCount(use), stepsPerSample(use)]
  if (rowOfStep(timing, spareSteps(use) + 0.5, steps) < 0)
    return `begins ${rowsInWords(-rowFrom(timing.start))} after the drive does, which is more than the buffer covers. Start recording before the drive.`
  const needed = rowsNeeded(timing, steps)
  if (needed <= rows) return undefined
  const parts = [
    `${formatCount(lengthOf(use.split))} samples`,
    ...(perSample > 1 ? [`${perSample} ${use.device.layout === 'trace' ? 'mask steps' : 'readings'}`] : []),
    ...(timing.rowsPerStep === 1 ? [] : [`${formatNumber(timing.rowsPerStep, 8)} rows`]),
  ]
  const lead = timing.start > 0 ? `, after the ${formatCount(Math.ceil(timing.start))} before it starts` : ''
  const test = use.split.test - Math.ceil((needed - rows) / timing.rowsPerStep / perSample)
  const shorter = test > use.split.test / 2 ? ` To score what is there, set split.test to ${test}.` : ''
  return `has ${formatCount(rows)} rows, and this study's drive needs ${parts.join(' × ')}${lead}. Check the layout, or record the whole drive.${shorter}`
}

/** The values at one step of each sample. */
export function atStep(values: Float64Array, step: number, period: number): Float64Array {
  return period === 1
    ? values
    : new Float64Array(values.length / period).map((_, k) => values[k * period + step])
}

/** The same samples, in a signal with so many steps for each. */
function inSteps({ first, count, omitted }: Section, steps: number): Section {
  const each = omitted && new Uint8Array(omitted.length * steps).map((_, j) => omitted[Math.floor(j / steps)])
  return { first: first * steps, count: count * steps, omitted: each }
}

/** The mean of a run leaves out its buffer, in which the device settles. */
function centreEachRun({ device, split }: DeviceUse<Recorded>, signal: Float64Array, steps: number): void {
  for (const run of consecutiveSections(device.runs ?? [lengthOf(split)])) {
    const own = within(signal, inSteps(run, steps))
    const level = mean(own.length > split.buffer * steps ? own.subarray(split.buffer * steps) : own)
    for (let j = 0; j < own.length; j++) own[j] -= level
  }
}

/** 1 for values that are all the same, whose deviation is only rounding. */
const spreadOf = (values: Float64Array) =>
  width(extentOf(values)) > 0 ? Math.sqrt(squaredDeviations(values) / values.length) : 1

/**
 * The state matrix: each step's rows, averaged, centred and scaled. All steps of a trace are one signal, and are
 * treated alike. Each reading of a state matrix is a signal of its own.
 */
export function readStates(
  use: DeviceUse<Recorded>,
  data?: DataTable,
  trained = trainedSection(use.split),
): Float64Array {
  const table = timedTable(use, requireTable(data, 'device.file'))
  const { settlingRows, scale, centre, layout } = use.device
  const [columns, timing] = [readResponses(use.device, table), timingOf(use.device)]
  const shortfall = describeShortfall(use, timing, columns[0].length)
  if (shortfall) refuse('device.file', `${printable(table.fileName)} ${shortfall}`)
  const [steps, perSample] = [stepCount(use), stepsPerSample(use)]
  const readings = layout === 'trace' ? 1 : perSample
  const training = inSteps(trained, perSample / readings)
  const states = new Float64Array(steps * columns.length)
  let range: Range = [Infinity, -Infinity]
  columns.forEach((values, c) => {
    const means = averageSteps(values, timing, steps, { settlingRows })
    for (let reading = 0; reading < readings; reading++) {
      const signal = atStep(means, reading, readings)
      if (scale === 'range') {
        const [low, high] = extentOf(countedWithin(signal, training))
        range = [Math.min(range[0], low), Math.max(range[1], high)]
      }
      if (centre === 'each') centreEachRun(use, signal, perSample / readings)
      const level = centre === true ? mean(countedWithin(signal, training)) : 0
      const divisor =
        scale === 'each' ? spreadOf(countedWithin(signal, training)) : scale === 'range' ? 1 : scale
      for (let j = 0; j < signal.length; j++)
        states[(j * readings + reading) * columns.length + c] = (signal[j] - level) / divisor
    }
  })
  return width(range) > 0 ? states.map((value) => value / width(range)) : states
}
