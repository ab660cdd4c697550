import { z } from 'zod'
import { counting, integerSetting, lengthOf, limits, refuse, sum } from '../base'
import { legendre } from './capacity'
import { describeCorrelation, describeUnevenness } from './input-statistics'
import { numberedMetrics, singleMetric } from './metric'
import { delayRules, describeInput, inputFileSettings, loadInput } from './own-input'
import {
  CAPACITY_FLOOR,
  capacitySetting,
  conventionOf,
  cutOffAt,
  defineCapacity,
  type Scoring,
} from './scoring'
import { delayed } from './series'
import { chanceThreshold, describeChance, shuffleTarget } from './surrogates'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('ipc'),
  maxDegree: integerSetting(3, {
    label: 'Highest degree',
    help: 'Of the products of Legendre polynomials that are the targets.',
    min: 1,
    max: 20,
  }),
  maxDelay: integerSetting(3, {
    label: 'Longest delay',
    help: 'The targets use inputs up to this many samples ago.',
    min: 0,
    max: 500,
  }),
  surrogates: integerSetting(20, {
    label: 'Surrogates',
    help: 'Shuffled targets, whose scores set the level of chance.',
    min: 5,
    max: 200,
  }),
  capacity: capacitySetting,
  ...inputFileSettings,
})

type Ipc = z.output<typeof schema>
/** A product of Legendre polynomials, each of the input at another delay, by rising delay. */
type Term = { delay: number; degree: number }[]

const BY_DEGREE = { id: 'ipcByDegree', label: 'IPC', category: 'Degree', order: 'summed' } as const
const BY_DELAY = { id: 'ipcByDelay', label: 'IPC', category: 'Longest delay', order: 'summed' } as const
const TOTAL = singleMetric('IPCsum', 'Total IPC', { role: 'total' })

const degreeOf = (term: Term) => sum(term.map(({ degree }) => degree))
const longestDelay = (term: Term) => term[term.length - 1].delay

function listTerms({ maxDegree, maxDelay }: Ipc): Term[] {
  const extended = (term: Term, firstDelay: number): Term[] =>
    counting(firstDelay, maxDelay).flatMap((delay) =>
      counting(1, maxDegree - degreeOf(term)).flatMap((degree) => {
        const longer = [...term, { delay, degree }]
        return [longer, ...extended(longer, delay + 1)]
      }),
    )
  return extended([], 0).sort((a, b) => degreeOf(a) - degreeOf(b))
}

/** The length of {@link listTerms} without listing them, which could exhaust memory: C(degree + delay + 1, degree) − 1. */
function termCount({ maxDegree, maxDelay }: Ipc): number {
  return Math.round(counting(1, maxDegree).reduce((count, i) => (count * (maxDelay + 1 + i)) / i, 1)) - 1
}

function scoring(task: Ipc): Scoring {
  const [degrees, delays] = [counting(1, task.maxDegree), counting(0, task.maxDelay)]
  let terms: Term[] | undefined
  const [byDegree, byDelay] = [
    numberedMetrics(BY_DEGREE, 'IPC:degree', degrees),
    numberedMetrics(BY_DELAY, 'IPC:delay', delays),
  ]
  return {
    metrics: [
      ...byDegree,
      ...byDelay,
      singleMetric('IPC:cross', 'IPC of cross terms', { role: 'aside' }),
      singleMetric('IPC:past', 'IPC of past inputs', { role: 'aside' }),
      TOTAL,
      singleMetric('IPCthreshold', 'Surrogate threshold', { role: 'aside' }),
    ],
    headline: TOTAL,
    cutOffs: [
      cutOffAt('degree', task.maxDegree, 'task.maxDegree', byDegree.slice(-2)),
      cutOffAt('delay', task.maxDelay, 'task.maxDelay', byDelay.slice(-1)),
    ],
    isPerTarget: false,
    convention: conventionOf(task),
    nmseFloor: CAPACITY_FLOOR,
    scores(nmse) {
      const all = (terms ??= listTerms(task))
      const threshold = chanceThreshold(nmse.slice(all.length))
      const total = (isCounted: (term: Term) => boolean) =>
        sum(all.map((term, t) => (isCounted(term) && 1 - nmse[t] > threshold ? 1 - nmse[t] : 0)))
      return [
        ...degrees.map((n) => total((term) => degreeOf(term) === n)),
        ...delays.map((d) => total((term) => longestDelay(term) === d)),
        total((term) => term.length > 1),
        total((term) => longestDelay(term) > 0),
        total(() => true),
        threshold,
      ]
    },
  }
}

const rules = delayRules<Ipc>()

/** The information processing capacity of Dambre et al. (2012). */
export const ipc = defineTask({
  schema,
  ...rules,
  label: 'Information processing capacity',
  help: 'Every product of present and past inputs, by degree and delay, above a shuffled threshold.',
  scoring,
  describe: (task, { value, count }) => [
    ...describeInput(task),
    `The information processing capacity [@dambre2012] was measured on all products of Legendre polynomials of present and past inputs, with a total degree of up to ${value('task.maxDegree')} and a delay of up to ${value('task.maxDelay')}. The capacity of each is ${defineCapacity(task, 'that product')}.`,
    describeChance(count('task.surrogates', 'shuffled target')),
  ],
  targetNames: (task) => [
    ...listTerms(task).map((term) =>
      term.map(({ delay, degree }) => `P${degree}(k${delay ? `−${delay}` : ''})`).join('·'),
    ),
    ...counting(1, task.surrogates).map((number) => `surrogate ${number}`),
  ],
  generate(task, split, seed, table) {
    const input = loadInput(task, split, seed, table)
    const polynomials = legendre(input.inputs[0], task.maxDegree)
    const targets = listTerms(task).map((term) =>
      term
        .map(({ delay, degree }) => delayed(polynomials[degree - 1], delay))
        .reduce((product, factor) => product.map((value, k) => value * factor[k])),
    )
    const surrogates = counting(0, task.surrogates - 1).map((s) =>
      shuffleTarget(targets[Math.floor((s * targets.length) / task.surrogates)], split, seed, s),
    )
    return { ...input, targets: [...targets, ...surrogates] }
  },
  findProblems(use) {
    const count = termCount(use.task)
    if (count <= limits.targets && count * lengthOf(use.split) <= limits.stateValues)
      return rules.findProblems(use)
    const message = `This makes ${count} targets. The limits are ${limits.targets} targets and ${limits.stateValues / 1e6} million values. Lower the degree or the delay.`
    return [{ path: 'task.maxDegree', message }]
  },
  validateData(task, split, table) {
    if (!table) return
    const [u] = loadInput(task, split, 0, table).inputs
    const cause = describeCorrelation(u, task.maxDelay) ?? describeUnevenness(u)
    if (cause)
      refuse(
        'task.input',
        `${cause}, so its products overlap, and their capacities would be counted more than once. Use the task "memory", or drive the hardware with independent, uniform random values.`,
      )
  },
})
