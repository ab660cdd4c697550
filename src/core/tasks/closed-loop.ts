import { z } from 'zod'
import {
  counting,
  described,
  integerSetting,
  median,
  numberBetween,
  squaredDeviations,
  squaredDistance,
  sum,
  validationSections,
  within,
} from '../base'
import { lorenz, LORENZ_SERIES, SAMPLE_INTERVAL } from './lorenz'
import { singleMetric } from './metric'
import { ownScoring } from './scoring'
import { defineTask } from './task-kind'
import type { Training } from './training'

const schema = z.strictObject({
  kind: z.literal('closed-loop'),
  length: integerSetting(1000, {
    label: 'Forecast length',
    help: 'Samples that each forecast runs on its own output.',
    min: 10,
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
})

type ClosedLoop = z.output<typeof schema>

/** The largest Lyapunov exponent of the Lorenz system at these parameters is 0.9056. */
const LYAPUNOV_TIMES_PER_SAMPLE = 0.9056 * SAMPLE_INTERVAL
const WARM_UP_SAMPLES = 100
const VARIABLES = 3

/** Follows the true series up to sample `first`, then feeds each prediction back. Yields the predictions. */
function* forecast(
  { reservoir, series, inputDelays, stateDelays, weights }: Training,
  first: number,
): Generator<number[]> {
  const step = reservoir.start()
  const readout = weights()
  const kept = 1 + Math.max(0, ...stateDelays)
  const from = Math.max(0, first - WARM_UP_SAMPLES - (kept - 1))
  const [predicted, rows]: [number[][], Float64Array[]] = [[], []]
  const inputAt = (k: number) =>
    k > first ? predicted[k - first - 1] : series.inputs.slice(0, VARIABLES).map((values) => values[k] ?? 0)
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

/** The root mean square distance of the test section from its centre. */
function attractorSize({ series, test }: Training): number {
  return Math.sqrt(sum(series.targets.map((values) => squaredDeviations(within(values, test)) / test.count)))
}

function validTime({ length, tolerance }: ClosedLoop, training: Training, first: number): number {
  const limit = tolerance * attractorSize(training)
  let valid = 0
  for (const prediction of forecast(training, first)) {
    const error = Math.sqrt(
      squaredDistance(
        prediction,
        training.series.targets.map((values) => values[first + valid]),
      ),
    )
    if (!(error <= limit) || ++valid === length) break
  }
  return valid * LYAPUNOV_TIMES_PER_SAMPLE
}

export const closedLoop = defineTask({
  schema,
  label: 'Lorenz, closed loop',
  help: 'Unlike direct prediction, each prediction becomes the next input, so errors build up. The score is how long the forecast stays valid.',
  scoring: () => ownScoring([singleMetric('validTime', 'Closed-loop valid time (Lyapunov times)')]),
  describe: (_, { value, count }) => [
    LORENZ_SERIES,
    `The readout was trained to predict one sample ahead, and was then fed its own predictions, for ${count('task.starts', 'forecast')} of ${count('task.length', 'sample')}, started at even steps through the test section, each with a fresh device after ${WARM_UP_SAMPLES} true samples.`,
    `A forecast was valid until its distance from the true state, divided by the root mean square radius of the attractor, passed ${value('task.tolerance')}. A mask scored the median valid time, in Lyapunov times with an exponent of 0.9056.`,
  ],
  inputCount: () => VARIABLES,
  targetNames: () => ['x', 'y', 'z'],
  generate: (_, split, seed) => lorenz.generate({ kind: 'lorenz', horizon: 1 }, split, seed),
  score(task, training) {
    const room = training.test.count - task.length
    const firsts = counting(0, task.starts - 1).map(
      (i) => training.test.first + Math.floor((room * i) / Math.max(1, task.starts - 1)),
    )
    return [median(firsts.map((first) => validTime(task, training, first)))]
  },
  freeRun(task, training) {
    const samples = forecast(training, training.test.first)
    return {
      forecast: Array.from({ length: task.length }, () => samples.next().value as number[]),
      truth: Array.from({ length: task.length }, (_, k) =>
        training.series.targets.map((values) => values[training.test.first + k]),
      ),
      timeStep: LYAPUNOV_TIMES_PER_SAMPLE,
      validTime: validTime(task, training, training.test.first),
    }
  },
  findProblems({ task, split, search }) {
    const shortest = Math.min(
      split.test,
      search.pick === 'nothing' ? Infinity : validationSections(split, search.validation)[1].count,
    )
    const message = `A forecast cannot be longer than the section that it is checked on, ${shortest} samples. Shorten it.`
    return task.length > shortest ? [{ path: 'task.length', message }] : []
  },
})
