// What the tasks share whose readout is trained to predict one sample ahead, and is then fed its own predictions.
import { z } from 'zod'
import {
  counting,
  described,
  extentOf,
  integerSetting,
  mean,
  median,
  numberBetween,
  type Problem,
  refuse,
  runningSums,
  type SettingWords,
  squaredDeviations,
  squaredDistance,
  sum,
  unlessRefused,
  validationSections,
  width,
  within,
} from '../base'
import { inFileUnits } from './file-origin'
import { singleMetric } from './metric'
import { ownScoring } from './scoring'
import type { TaskUse } from './task-kind'
import type { FreeRun, Stretch, Training } from './training'

export const SHORTEST_FORECAST = 10

export const freeRunSettings = (length: number) => ({
  length: integerSetting(length, {
    label: 'Forecast length',
    help: 'Samples that each forecast runs on its own output.',
    min: SHORTEST_FORECAST,
    max: 100_000,
  }),
  starts: integerSetting(10, {
    label: 'Forecasts',
    help: 'Started at even steps through the test section. A mask scores their median.',
    min: 1,
    max: 1000,
  }),
  tolerance: described(numberBetween(1e-6, 10).default(0.4), {
    label: 'Tolerance',
    help: "A forecast is valid until its error passes this share of the attractor's size.",
    type: 'number',
  }),
  warmUp: integerSetting(100, {
    label: 'Warm-up',
    help: "True samples before each forecast. They must outlast the device's memory.",
    min: 1,
    max: 100_000,
  }),
})

export type FreeRunning = z.output<z.ZodObject<ReturnType<typeof freeRunSettings>>>

/** Follows the `known` variables up to sample `first`, then feeds each prediction back. Yields the predictions. */
function* forecast(
  { warmUp }: FreeRunning,
  { reservoir, inputDelays, stateDelays, weights }: Training,
  known: Float64Array[],
  first: number,
): Generator<number[]> {
  const step = reservoir.start()
  const readout = weights()
  const kept = 1 + Math.max(0, ...stateDelays)
  const from = Math.max(0, first - warmUp - (kept - 1))
  const [predicted, rows]: [number[][], Float64Array[]] = [[], []]
  const inputAt = (k: number) =>
    k > first ? predicted[k - first - 1] : known.map((values) => values[k] ?? 0)
  for (let k = from; ; k++) {
    rows[k % kept] ??= new Float64Array(reservoir.width)
    step(
      [0, ...inputDelays].flatMap((delay) => inputAt(k - delay)),
      k,
      rows[k % kept],
    )
    if (k < first) continue
    const lagged = [0, ...stateDelays].map((delay) => rows[(k - delay) % kept])
    predicted.push(
      readout.map((w) =>
        lagged.reduce(
          (sum, row, l) => row.reduce((part, value, j) => part + value * w[l * row.length + j], sum),
          w[w.length - 1],
        ),
      ),
    )
    yield predicted[k - first]
  }
}

/** Without the delayed copies. */
const variablesOf = ({ series }: Training) => series.inputs.slice(0, series.targets.length)

/** The root mean square distance of the test section from its centre. */
function attractorSize({ series, test }: Training): number {
  return Math.sqrt(sum(series.targets.map((values) => squaredDeviations(within(values, test)) / test.count)))
}

function countValid(task: FreeRunning, training: Training, first: number): number {
  const limit = task.tolerance * attractorSize(training)
  let valid = 0
  for (const prediction of forecast(task, training, variablesOf(training), first)) {
    const truth = training.series.targets.map((values) => values[first + valid])
    if (!(Math.sqrt(squaredDistance(prediction, truth)) <= limit) || ++valid === task.length) break
  }
  return valid
}

/** At even steps through the samples from which a whole forecast stays within one recording. */
function listStarts({ length, starts }: FreeRunning, { test, series: { omitted } }: Training): number[] {
  const omittedBefore = runningSums(Float64Array.from(omitted ?? []))
  const possible = counting(test.first, test.first + test.count - length).filter(
    (first) => !omitted || omittedBefore[first + length] === omittedBefore[first],
  )
  if (possible.length === 0)
    refuse('task.length', 'No recording in the scored section is as long as a forecast. Shorten it.')
  return counting(0, starts - 1).map(
    (i) => possible[Math.floor(((possible.length - 1) * i) / Math.max(1, starts - 1))],
  )
}

/** A forecast this many times the series' range away from it will not come back. */
const RUNAWAY = 10

function forecastInFull(
  task: FreeRunning,
  training: Training,
  known: Float64Array[],
  first: number,
): Stretch {
  const ranges = known.map((values) => extentOf(values))
  const isNear = (row: number[]) =>
    row.every((value, v) => Math.abs(value - mean(ranges[v])) < RUNAWAY * (width(ranges[v]) || 1))
  const rows = Array.from({ length: task.length }, () => known.map(() => NaN))
  // A device from equations may overflow on the way out.
  unlessRefused(() => {
    let k = 0
    for (const row of forecast(task, training, known, first)) {
      if (k === task.length || !isNear(row)) break
      rows[k++] = row
    }
  })
  return { firstSample: first + 1, rows }
}

function stretchOf(variables: Float64Array[], first: number, count: number, firstSample = first): Stretch {
  return {
    firstSample,
    rows: Array.from({ length: count }, (_, k) => variables.map((values) => values[first + k])),
  }
}

function traceFreeRun(
  task: FreeRunning,
  training: Training,
  names: string[],
  time: FreeRun['time'],
): FreeRun {
  const { targets, whole, origin, isRescaled } = training.series
  const [first] = listStarts(task, training)
  function forecastFrom(known: Float64Array[], last: number): Stretch {
    const stretch = forecastInFull(task, training, known, last)
    if (!origin) return stretch
    let before = origin.columns.map((values) => values[last])
    const rows = stretch.rows.map(
      (row) => (before = row.map((value, v) => inFileUnits(origin, v, value, before[v]))),
    )
    return { ...stretch, rows }
  }
  const rows = whole?.[0].length ?? 0
  return {
    names,
    forecast: forecastFrom(variablesOf(training), first),
    truth: stretchOf(
      origin?.columns.map((values) => values.subarray(1)) ?? targets,
      first,
      task.length,
      first + 1,
    ),
    beyond: whole &&
      origin && {
        known: stretchOf(origin.columns, rows - task.length, task.length),
        forecast: forecastFrom(whole, rows - 1),
      },
    time,
    validTime: countValid(task, training, first) * time.step,
    isRescaled: isRescaled === true,
  }
}

export function findLengthProblems({ task, split, search }: TaskUse<FreeRunning>): Problem[] {
  const shortest = Math.min(
    split.test,
    search.pick === 'nothing' ? Infinity : validationSections(split, search.validation)[1].count,
  )
  const message = `A forecast cannot be longer than the section that it is checked on, ${shortest} samples. Shorten it.`
  return task.length > shortest ? [{ path: 'task.length', message }] : []
}

export function describeFreeRunning({ value, count }: SettingWords, unit: string): string[] {
  return [
    `The readout was trained to predict one sample ahead, and was then fed its own predictions, for ${count('task.starts', 'forecast')} of ${count('task.length', 'sample')}, started at even steps through the test section, each with a fresh device after ${count('task.warmUp', 'true sample')}.`,
    `A forecast was valid until its distance from the true state, divided by the root mean square radius of the attractor, passed ${value('task.tolerance')}. A mask scored the median valid time, in ${unit}.`,
  ]
}

/** The methods of a task whose variables have these names. */
export function freeRunning<T extends FreeRunning>(
  namesOf: (task: T) => string[],
  time = { unit: 'samples', step: 1 },
) {
  return {
    needsFeedback: true,
    scoring: () => ownScoring([singleMetric('validTime', `Closed-loop valid time (${time.unit})`)]),
    inputCount: (task: T) => namesOf(task).length,
    targetNames: namesOf,
    score: (task: T, training: Training) => [
      median(listStarts(task, training).map((first) => countValid(task, training, first) * time.step)),
    ],
    ceiling: (task: T) => task.length * time.step,
    freeRun: (task: T, training: Training) => traceFreeRun(task, training, namesOf(task), time),
    findProblems: findLengthProblems,
  }
}
