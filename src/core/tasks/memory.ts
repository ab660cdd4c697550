import { z } from 'zod'
import {
  applicable,
  counting,
  integerSetting,
  optionalChoice,
  optionalInteger,
  type Split,
  sum,
} from '../base'
import { describeCorrelation } from './input-statistics'
import { numberedMetrics, singleMetric } from './metric'
import { delayRules, describeInput, inputFileSettings, loadInput } from './own-input'
import { capacityScoring, capacitySetting, cutOffAt, defineCapacity } from './scoring'
import { delayed } from './series'
import { chanceThreshold, describeChance, shuffleTarget } from './surrogates'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('memory'),
  maxDelay: integerSetting(10, {
    label: 'Longest delay',
    help: 'Past inputs up to this many samples ago are the targets.',
    min: 1,
    max: 500,
  }),
  capacity: capacitySetting,
  sum: optionalChoice(
    [
      ['above-chance', 'Those above chance'],
      ['positive', 'The positive ones'],
      ['all', 'All'],
    ],
    {
      label: 'Sum',
      help: 'The capacities that the total counts. The last two also count what chance gives.',
    },
  ),
  sumFrom: optionalInteger(0, 500, {
    label: 'Sum from delay',
    help: 'With 0, the total counts the present input too.',
    unset: '1',
  }),
  ...inputFileSettings,
})

type Memory = z.output<typeof schema>

const MEMORY = { id: 'memory', label: 'Memory capacity', category: 'Delay', order: 'summed' } as const
const TOTAL = singleMetric('MCsum', 'Total memory capacity', { role: 'total' })

const SURROGATES = 20

/** Far delays score a little below zero on a test section, so a plain sum would fall with the longest delay. */
function addUpMemory({ sum: counted = 'above-chance', sumFrom = 1 }: Memory, nmse: number[]): number {
  const threshold = { 'above-chance': chanceThreshold(nmse.slice(-SURROGATES)), positive: 0, all: -Infinity }[
    counted
  ]
  const capacities = nmse.slice(sumFrom, -SURROGATES).map((error) => 1 - error)
  return sum(capacities.filter((capacity) => capacity > threshold))
}

const SUMMING = {
  'above-chance': describeChance(`${SURROGATES} shuffled targets`),
  positive: 'Every positive capacity was added to the sum, with no test against chance.',
  all: 'Every capacity was added to the sum, with no test against chance.',
}

const rules = delayRules<Memory>()

/** Linear memory capacity (Jaeger, 2002). The total counts what is above chance, apart from the present input. */
export const memory = defineTask({
  schema,
  ...rules,
  label: 'Linear memory capacity',
  help: 'How well the device recalls past values of a random input.',
  describe: (task, { value, isSwept }) => [
    ...describeInput(task),
    `The linear memory capacity [@jaeger2002] at delay $d$ is ${defineCapacity(task, 'the target $u(k − d)$')}. It was measured for delays from 0 up to ${value('task.maxDelay')}, and summed from a delay of ${task.sumFrom === undefined && !isSwept('task.sumFrom') ? '1' : value('task.sumFrom')}.`,
    SUMMING[task.sum ?? 'above-chance'],
  ],
  scoring(task) {
    const capacities = numberedMetrics(MEMORY, 'MC', counting(0, task.maxDelay))
    const cutOff = cutOffAt('delay', task.maxDelay, 'task.maxDelay', capacities.slice(-1))
    return capacityScoring(task, capacities, TOTAL, cutOff, (nmse) => addUpMemory(task, nmse))
  },
  targetNames: ({ maxDelay }) => counting(0, maxDelay).map((delay) => (delay ? `u(k−${delay})` : 'u(k)')),
  generate(task, split, seed, table) {
    const input = loadInput(task, split, seed, table)
    const [u] = input.inputs
    const surrogates = counting(0, SURROGATES - 1).map((number) => shuffleTarget(u, split, seed, number))
    return {
      ...input,
      targets: [...counting(0, task.maxDelay).map((delay) => delayed(u, delay)), ...surrogates],
    }
  },
  fitToData(corners, isGiven, table) {
    const fitted = rules.fitToData(corners, isGiven, table)
    if (!table) return fitted
    const [{ task, baselines }] = corners
    const [u] = loadInput(task, fitted.split as Split, 0, table).inputs
    // The linear device has no memory, so it scores just the input's own.
    const needsOwn = describeCorrelation(u, task.maxDelay) && !baselines.includes('linear')
    return needsOwn ? { ...fitted, baselines: [...baselines, 'linear'] } : fitted
  },
  findInputDoubts({ maxDelay }, u) {
    const cause = describeCorrelation(u, maxDelay)
    return applicable([
      cause &&
        `${cause}, so even a device with no memory scores. Only what lies beyond the score of the input alone (the baseline "linear") is the device's, so report both. For its true capacity, drive it with independent random values.`,
    ])
  },
})
