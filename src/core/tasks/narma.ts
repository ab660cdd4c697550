import { z } from 'zod'
import { choiceSetting, diverge, integerSetting, optionalChoice, type Split, sum, tanh } from '../base'
import type { DataTable } from '../data/table'
import { describeInput, inputFileSettings, loadInput, ownInputRules, withTargets } from './own-input'
import { errorScoring, errorSetting } from './scoring'
import { defineTask } from './task-kind'

/** Each gives y(k+1) from y(k), from Σᵢ₌₀ⁿ⁻¹ y(k−i), and from u(k−n+1) and u(k). */
const forms = {
  atiya: {
    next: (y: number, recent: number, old: number, u: number) =>
      0.3 * y + 0.05 * y * recent + 1.5 * old * u + 0.1,
    prose: '[@atiya2000], $y(k + 1) = 0.3 y(k) + 0.05 y(k) S(k) + 1.5 u(k − n + 1) u(k) + 0.1$',
  },
  rodan: {
    next: (y: number, recent: number, old: number, u: number) =>
      tanh(0.3 * y + 0.05 * y * recent + 1.5 * old * u + 0.01),
    prose: '[@rodan2011], $y(k + 1) = tanh(0.3 y(k) + 0.05 y(k) S(k) + 1.5 u(k − n + 1) u(k) + 0.01)$',
  },
  schrauwen: {
    next: (y: number, recent: number, old: number, u: number) =>
      0.2 * y + 0.04 * y * recent + 1.5 * old * u + 0.001,
    prose: '[@schrauwen2008], $y(k + 1) = 0.2 y(k) + 0.04 y(k) S(k) + 1.5 u(k − n + 1) u(k) + 0.001$',
  },
}
const secondOrder = {
  next: (y: number, recent: number, _: number, u: number) =>
    0.4 * y + 0.4 * y * (recent - y) + 0.6 * u * u * u + 0.1,
  prose: '[@atiya2000], $y(k + 1) = 0.4 y(k) + 0.4 y(k) y(k − 1) + 0.6 u(k)³ + 0.1$',
}

const settings = {
  target: optionalChoice(
    [
      ['next', 'y(k + 1)'],
      ['present', 'y(k)'],
    ],
    { label: 'Target', help: 'What the responses to u(k) are to give. Papers differ in this.' },
  ),
  error: errorSetting,
  ...inputFileSettings,
}

const schema = z.strictObject({
  kind: z.literal('narma'),
  order: integerSetting(10, {
    label: 'Order',
    symbol: 'n',
    help: 'How many samples the filter remembers.',
    min: 2,
    max: 100,
  }),
  form: choiceSetting(['usual', 'atiya', 'rodan', 'schrauwen'], {
    label: 'Equation',
    help: 'Usual: a cubic at order 2, atiya up to 10, schrauwen at 30, and otherwise rodan, which a tanh bounds.',
  }),
  ...settings,
})

type Narma = Omit<z.output<typeof schema>, 'kind'>

function formOf({ order, form }: Narma) {
  if (form !== 'usual') return forms[form]
  if (order === 2) return secondOrder
  return order <= 10 ? forms.atiya : order === 30 ? forms.schrauwen : forms.rodan
}

/** A bounded series stays near or below 1. One that passes this never comes back. */
const DIVERGED = 10

/**
 * Gives the target at place k, which is y(k+1) by default. Before the start u and y are zero. What came before a
 * recording is unknown, so there y stays zero until the filter has all its inputs.
 */
export function filterNarma(u: Float64Array, task: Narma): Float64Array {
  const [{ order, form }, { next }] = [task, formOf(task)]
  const y = new Float64Array(u.length + 1)
  for (let k = task.file ? order - 1 : 0; k < u.length; k++) {
    y[k + 1] = next(y[k], sum(y.subarray(Math.max(0, k - order + 1), k + 1)), u[k - order + 1] ?? 0, u[k])
    if (y[k + 1] <= DIVERGED) continue
    if (form !== 'usual' && order > 10)
      diverge(
        'task.form',
        `At order ${order} this equation diverges, at sample ${k}. Choose "rodan", or a lower order.`,
      )
    if (task.file)
      diverge(
        'task.input',
        `NARMA-${order} diverges on this input, at sample ${k}. Use the task "narma" with the equation "rodan", which a tanh bounds, or with a lower order.`,
      )
    diverge(
      'seed',
      `NARMA-${order} diverges at sample ${k} with this seed, as it does for some inputs. Choose another seed, or shorter sections.`,
    )
  }
  return task.target === 'present' ? y.subarray(0, -1) : y.subarray(1)
}

function generate(task: Narma, split: Split, seed: number, table?: DataTable) {
  const input = loadInput(task, split, seed, table)
  const inputs = input.inputs.map((u) => u.map((value) => (value + 1) / 4))
  return withTargets({ ...input, inputs }, (u) => [filterNarma(u, task)])
}

/** The filter feeds back on itself, so it forgets its start only after several times its order. */
const ORDERS_REMEMBERED = 4

type Settings = z.output<z.ZodObject<typeof settings>>

/** The methods of a task with these settings of the filter. */
const filtering = <T extends Settings>(filterOf: (task: T) => Narma) => ({
  ...ownInputRules<T>((task) => ORDERS_REMEMBERED * filterOf(task).order),
  defaults: { 'input.gain': 4 },
  scoring: ({ error }: T) => errorScoring(['y'], error),
  largestInput: 0.5,
  targetNames: () => ['y'],
  generate: (task: T, split: Split, seed: number, table?: DataTable) =>
    generate(filterOf(task), split, seed, table),
  validateData: (task: T, split: Split, table?: DataTable) =>
    void (table && generate(filterOf(task), split, 0, table)),
})

const RANGE = '[0, 0.5]'
const describePairing = ({ target = 'next', file }: Settings) =>
  `${file ? 'The series was 0 until its equation had all its inputs. ' : ''}The responses to $u(k)$ were to give ${target === 'next' ? '$y(k + 1)$' : '$y(k)$'}.`

export const narma10 = defineTask({
  ...filtering((task: Settings) => ({ ...task, order: 10, form: 'usual' })),
  schema: z.strictObject({ kind: z.literal('narma10'), ...settings }),
  label: 'NARMA-10',
  help: 'A nonlinear filter of the last ten inputs. It needs memory, such as delayed inputs or states.',
  describe: (task) => [
    ...describeInput(task, RANGE),
    'The target was the NARMA-10 series [@atiya2000], $y(k + 1) = 0.3 y(k) + 0.05 y(k) [y(k) + … + y(k − 9)] + 1.5 u(k − 9) u(k) + 0.1$.',
    describePairing(task),
  ],
})

export const narma = defineTask({
  ...filtering((task: Narma) => task),
  schema,
  label: 'NARMA of any order',
  help: 'A nonlinear filter of the last n inputs. Its usual equation differs from order to order.',
  describe(task, { equation, isSwept }) {
    const [cubic, atiya, rodan, schrauwen] = [secondOrder, ...Object.values(forms)].map(({ prose }) => prose)
    const prose =
      isSwept('task.order') && task.form === 'usual'
        ? `with its usual equation: at order 2 ${cubic}; up to order 10 ${atiya}; at order 30 ${schrauwen}; and otherwise ${rodan}`
        : formOf(task).prose
    const recent = prose.includes('S(k)') ? ', where $S(k) = y(k) + … + y(k − n + 1)$' : ''
    return [
      ...describeInput(task, RANGE),
      `The target was the NARMA series of order ${equation('task.order')} ${prose}${recent}.`,
      describePairing(task),
    ]
  },
})
