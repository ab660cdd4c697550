// Measurements → the parameters of a device's equations, and their error on readings that the fit did not see.
import {
  counting,
  extentOf,
  formatCount,
  groupBy,
  refuse,
  squaredDeviations,
  sum,
  unlessRefused,
  width,
} from '../../base'
import type { DataTable } from '../../data/table'
import { playTimed } from '../../devices/equations/program'
import type { EquationsDevice } from '../../devices/equations/settings'
import { findRowDuration, listDurations } from '../durations'
import { blamingDrive, loadMeasurements } from '../from-table'
import { type HoldOut, measureError, mergeFolds, planHoldOut, withoutFold } from '../hold-out'
import { type MeasuredTrace, type Measurements, readingRows } from '../measurements/traces'
import { findLoose } from './looseness'
import { judge, type LeastSquares, optimise } from './optimise'

export function loadMeasurementsOf(device: EquationsDevice, table: DataTable): Measurements {
  const { driveColumn: drive, responseColumn: response, timeColumn: time, cycles, magnitude } = device
  const settings = { drive, response, time, cycles, magnitude, import: device.import, model: 'auto' as const }
  return blamingDrive(() => loadMeasurements(settings, table))
}

/** Each trace is played from the initial state. Without times, each row lasts `stepDuration`. */
export function prepareReplay(device: EquationsDevice, traces: MeasuredTrace[], stepDuration: number) {
  const usual = findRowDuration(traces) ?? stepDuration
  const durations = traces.map((trace) => listDurations(trace, usual))
  return (parameters: EquationsDevice['parameters']) =>
    traces.map(({ drive }, t) => playTimed({ ...device, parameters }, drive, durations[t]))
}

/** Every row is played, but only so many readings are compared. */
const MOST_COMPARED = 800
const MOST_ROWS = 200_000
const READINGS_PER_PARAMETER = 3

/** Weighted as `measureError` weighs them: each file against its own variance. */
function pickReadings(traces: MeasuredTrace[]) {
  const all = traces.flatMap((trace, t) =>
    readingRows(trace).map((row) => ({ t, row, value: trace.response[row] })),
  )
  const count = Math.min(all.length, MOST_COMPARED)
  // At even steps, a stride of one cycle would meet the same drive every time.
  const picked = counting(0, count - 1).map(
    (i) => all[Math.floor(((i + ((i * Math.SQRT2) % 1)) * all.length) / count)],
  )
  return groupBy(picked, ({ t }) => traces[t].file).flatMap((ofFile) => {
    const variance = squaredDeviations(ofFile.map(({ value }) => value)) / ofFile.length
    return variance > 0
      ? ofFile.map((reading) => ({ ...reading, weight: 1 / Math.sqrt(variance * count) }))
      : []
  })
}

export interface EquationsFit {
  parameters: EquationsDevice['parameters']
  /** Those that keep their given values, since the fit is as good with them. */
  idle: string[]
  /** Those that the data do not pin down within a factor of two. */
  unsettled: string[]
  holdOut: HoldOut
  heldOutError: number
}

/** A cost within this share of the best is as good. */
const AS_GOOD = 1e-6

/** The folds agree on a parameter within this share of its size. */
const AGREED = 0.5

export function fitEquations(
  device: EquationsDevice,
  measurements: Measurements,
  stepDuration: number,
): EquationsFit {
  const { traces } = measurements
  const free = Object.keys(device.parameters).filter((name) => !device.fixed?.includes(name))
  if (free.length === 0)
    refuse(
      'device.parameters',
      'There is no parameter to fit. Name one in the equations, or free a fixed one.',
    )
  if (sum(traces.map(({ drive }) => drive.length)) > MOST_ROWS)
    refuse(
      'device.file',
      `A fit plays up to ${formatCount(MOST_ROWS)} rows. Keep fewer, with the import setting "lastLine".`,
    )
  const replay = prepareReplay(device, traces, stepDuration)
  const given = free.map((name) => device.parameters[name])
  const named = (values: number[]) => ({
    ...device.parameters,
    ...Object.fromEntries(free.map((name, i) => [name, values[i]])),
  })

  function fitTo(seen: MeasuredTrace[]) {
    const readings = pickReadings(seen)
    if (readings.length < READINGS_PER_PARAMETER * free.length)
      refuse(
        'device.file',
        `${readings.length} readings that vary are too few for ${free.length} parameters. Measure more, or fix some parameters.`,
      )
    const problem: LeastSquares = {
      targets: Float64Array.from(readings, ({ value, weight }) => value * weight),
      predict(values) {
        const played = unlessRefused(() => replay(named(values)))
        if (!played) return undefined
        const predictions = new Float64Array(readings.length)
        for (let i = 0; i < readings.length; i++)
          predictions[i] = played[readings[i].t][readings[i].row] * readings[i].weight
        return predictions
      },
    }
    const best = optimise(problem, given)
    // The search scatters the parameters that do not matter, and their values would pass for results.
    const restore = (values: number[], i: number) => values.map((value, j) => (i === j ? given[i] : value))
    const values = given.reduce(
      (kept, _, i) =>
        judge(problem, restore(kept, i)).cost <= (1 + AS_GOOD) * best.cost ? restore(kept, i) : kept,
      best.values,
    )
    return { values, problem }
  }

  const { values, problem } = fitTo(traces)
  // If every start overflowed, this says where.
  replay(named(values))
  const holdOut = planHoldOut(measurements)
  // Each fold starts afresh, since the fit above has seen its readings.
  const byFold = counting(0, holdOut.count - 1).map((fold) =>
    named(fitTo(withoutFold(traces, holdOut, fold)).values),
  )
  const loose = findLoose(problem, values)
  function isDisputed(name: string, i: number): boolean {
    const range = extentOf([values[i], ...byFold.map((own) => own[name])])
    return width(range) > AGREED * Math.max(...range.map(Math.abs))
  }
  return {
    parameters: named(values),
    idle: free.filter((_, i) => values[i] === given[i]),
    unsettled: free.filter((name, i) => values[i] !== given[i] && (isDisputed(name, i) || loose[i])),
    holdOut,
    heldOutError: measureError(traces, mergeFolds(holdOut, byFold.map(replay))),
  }
}
