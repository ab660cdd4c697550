// A model's answer to each step of a drive, beside what hardware answered.
import { correlation, counting, decadeOf, regressionLine, sectionsOf, squaredDeviations } from '../base'
import type { DataTable } from '../data/table'
import { play } from '../devices/device-model'
import { atStepDuration } from '../devices/lag'
import { readResponses, type Recorded, timingOf } from '../devices/recorded'
import { buildModel } from '../devices/registry'
import { averageSteps } from '../devices/timing'
import type { Study } from '../study/schema'

/** In the units of the model's measurements, with no noise. Nothing for a study with no model. */
export function modelResponses({ device, input }: Study, drive: Float64Array): Float64Array | undefined {
  const model = buildModel(device, input.stepDuration)
  return model && play(atStepDuration(model, input.stepDuration).start(), drive)
}

/** The first response to each step, as it is scored. Nothing for a state matrix whose columns are not the mask steps. */
export function recordedSteps(device: Recorded, table: DataTable, maskLength: number, steps: number) {
  const columns = readResponses(device, table)
  const average = (values: Float64Array, count: number) =>
    averageSteps(values, timingOf(device), count, { settlingRows: device.settlingRows })
  if (device.layout === 'trace') return average(columns[0], steps)
  if (columns.length !== maskLength) return undefined
  const states = columns.map((values) => average(values, steps / maskLength))
  return new Float64Array(steps).map((_, j) => states[j % maskLength][Math.floor(j / maskLength)])
}

type Pair = [recorded: number, model: number]

export interface WaveformMatch {
  /** The NRMSE that is left once the model is scaled and shifted onto the recording, as a readout is free to. */
  error: number
  /** The same, had the model missed only what its fit leads one to expect. */
  expectedError: number
  /** The recording's unit over the model's, as a power of 1,000, and the factor that is left beside that. */
  unitFactor: number
  factor: number
  /** The number of the first step of the test section, from 0, and the steps from there on. */
  firstStep: number
  opening: Pair[]
  /** From the whole drive. */
  scatter: Pair[]
}

const STEPS_SHOWN = { opening: 100, scatter: 1500 }

export function matchWaveform(study: Study, recorded: Float64Array, model: Float64Array): WaveformMatch {
  const [first, firstStep] = sectionsOf(study.split).map((section) => section.first * study.input.maskLength)
  const [seen, own] = [recorded, model].map((values) => values.subarray(first))
  const { slope, offset } = regressionLine(own, seen)
  const { noise = 0, misfit = 0 } = buildModel(study.device)?.measurement?.evidence ?? {}
  const unitFactor = slope ? Number(`1e${3 * Math.round(decadeOf(slope) / 3)}`) : 1
  const pairs = (count: number, stepOf: (i: number) => number) =>
    counting(0, count - 1).map((i): Pair => [recorded[stepOf(i)], slope * model[stepOf(i)] + offset])
  const scattered = Math.min(STEPS_SHOWN.scatter, seen.length)
  return {
    error: Math.sqrt(Math.max(0, 1 - correlation(own, seen) ** 2)),
    expectedError: Math.sqrt(((noise ** 2 + misfit ** 2) * own.length) / squaredDeviations(own)) || 0,
    unitFactor,
    factor: slope / unitFactor,
    firstStep,
    opening: pairs(Math.min(STEPS_SHOWN.opening, recorded.length - firstStep), (i) => firstStep + i),
    scatter: pairs(scattered, (i) => first + Math.floor((i * seen.length) / scattered)),
  }
}
