import { z } from 'zod'
import { shuffled } from '../engine/random'
import { limits } from '../study/limits'
import { integerSetting } from '../study/setting'
import { legendre } from './capacity'
import {
  inputFileSettings,
  inputOf,
  randomInputRules,
  requireIndependent,
  requireUniform,
} from './random-input'
import { CAPACITY_FLOOR, counting, type Scoring } from './scoring'
import { delayed, lengthOf, sectionsOfSplit, within, type Split } from './series'
import type { TaskKind } from './task-kind'

export const ipcSchema = z.strictObject({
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
  ...inputFileSettings,
})

type Ipc = z.output<typeof ipcSchema>
/** A product of Legendre polynomials, each of the input at another delay, by rising delay. */
type Term = { delay: number; degree: number }[]

const THRESHOLD_DEVIATIONS = 4
const sumOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0)
const degreeOf = (term: Term) => sumOf(term.map(({ degree }) => degree))
const longestDelay = (term: Term) => term[term.length - 1].delay

function termsOf({ maxDegree, maxDelay }: Ipc): Term[] {
  const extended = (term: Term, firstDelay: number): Term[] =>
    counting(firstDelay, maxDelay).flatMap((delay) =>
      counting(1, maxDegree - degreeOf(term)).flatMap((degree) => {
        const longer = [...term, { delay, degree }]
        return [longer, ...extended(longer, delay + 1)]
      }),
    )
  return extended([], 0).sort((a, b) => degreeOf(a) - degreeOf(b))
}

/** C(degree + delay + 1, degree) − 1, without making them. */
function termCount({ maxDegree, maxDelay }: Ipc): number {
  return Math.round(counting(1, maxDegree).reduce((count, i) => (count * (maxDelay + 1 + i)) / i, 1)) - 1
}

function scoring(task: Ipc): Scoring {
  const [degrees, delays] = [counting(1, task.maxDegree), counting(0, task.maxDelay)]
  let terms: Term[] | undefined
  return {
    metrics: [
      ...degrees.map((n) => `IPC:degree${n}`),
      ...delays.map((d) => `IPC:delay${d}`),
      'IPC:cross',
      'IPC:past',
      'IPCsum',
      'IPCthreshold',
    ],
    headline: 'IPCsum',
    isPerTarget: false,
    nmseFloor: CAPACITY_FLOOR,
    scores(nmse) {
      const all = (terms ??= termsOf(task))
      const chance = nmse.slice(all.length).map((error) => 1 - error)
      const mean = sumOf(chance) / chance.length
      const deviation = Math.sqrt(sumOf(chance.map((value) => (value - mean) ** 2)) / (chance.length - 1))
      const threshold = Math.max(0, mean + THRESHOLD_DEVIATIONS * deviation)
      const total = (isCounted: (term: Term) => boolean) =>
        sumOf(all.map((term, t) => (isCounted(term) && 1 - nmse[t] > threshold ? 1 - nmse[t] : 0)))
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

/** Each section is shuffled on its own, so that no test value reaches the training. */
function surrogateOf(target: Float64Array, split: Split, seed: number, number: number): Float64Array {
  const copy = target.slice()
  sectionsOfSplit(split).forEach((section, s) =>
    copy.set(shuffled(within(target, section), seed, 2 * number + s), section.first),
  )
  return copy
}

/** The information processing capacity of Dambre et al. (2012). */
export const ipc: TaskKind<Ipc> = {
  ...randomInputRules,
  label: 'Information processing capacity',
  help: 'Every product of present and past inputs, by degree and delay, above a shuffled threshold.',
  defaults: {},
  scoring,
  targetNames: (task) => [
    ...termsOf(task).map((term) =>
      term.map(({ delay, degree }) => `P${degree}(k${delay ? `−${delay}` : ''})`).join('·'),
    ),
    ...counting(1, task.surrogates).map((number) => `surrogate ${number}`),
  ],
  generate(task, split, seed, table) {
    const u = inputOf(task, split, seed, table)
    const polynomials = legendre(u, task.maxDegree)
    const targets = termsOf(task).map((term) =>
      term
        .map(({ delay, degree }) => delayed(polynomials[degree - 1], delay))
        .reduce((product, factor) => product.map((value, k) => value * factor[k])),
    )
    const surrogates = counting(0, task.surrogates - 1).map((s) =>
      surrogateOf(targets[Math.floor((s * targets.length) / task.surrogates)], split, seed, s),
    )
    return { inputs: [u], targets: [...targets, ...surrogates] }
  },
  check(use) {
    const count = termCount(use.task)
    if (count <= limits.targets && count * lengthOf(use.split) <= limits.stateValues)
      return randomInputRules.check?.(use) ?? []
    const message = `This makes ${count} targets. The limits are ${limits.targets} targets and ${limits.stateValues / 1e6} million values. Lower the degree or the delay.`
    return [{ path: 'task.maxDegree', message }]
  },
  checkData(task, split, table) {
    if (!table) return
    const u = inputOf(task, split, 0, table)
    requireIndependent(u, task.maxDelay)
    requireUniform(u)
  },
}
