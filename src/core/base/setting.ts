import { z } from 'zod'

// zod's compiler needs eval, which the window's content security policy forbids.
z.config({ jitless: true })

/** What a form needs to show a setting. */
export interface Description {
  label: string
  symbol?: string
  help: string
  type:
    | 'number'
    | 'integer'
    | 'numbers'
    | 'integers'
    | 'choice'
    | 'choices'
    | 'column'
    | 'columns'
    | 'file'
    | 'metric'
    | 'expression'
  /** Whether the user named it, so that it has no default. */
  isOwn?: boolean
  /** Whether a number may be a list, with one for each node. */
  takesList?: boolean
  /** Whether a column of text will do. */
  takesWords?: boolean
  /** What is in force without a value, for a setting that a resolved study then lacks too. */
  default?: unknown
  /** What its empty field shows, if nothing is fitted to a file in its place. */
  unset?: string
  /** What a number's field takes beside numbers. */
  words?: string[]
  choices?: (string | number | boolean)[]
  /** What the form calls each choice, where that differs from its value. */
  choiceLabels?: Record<string, string>
}

export const descriptions = new WeakMap<z.ZodType, Description>()

export function described<S extends z.ZodType>(schema: S, description: Description): S {
  descriptions.set(schema, description)
  return schema
}

/** A zod error option that says what was found and what to use instead. */
export function expecting(wanted: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) => {
      if (input === undefined) return `This is missing. Give ${wanted}.`
      const found = typeof input === 'number' ? String(input) : JSON.stringify(input).slice(0, 60)
      return `${found} is not allowed. Use ${wanted}.`
    },
  }
}

export const anObject = expecting('an object, in braces')
export const shortText = z.string(expecting('text of up to 200 characters')).max(200)
export const trueOrFalse = z.boolean(expecting('true or false'))

export function oneOf<const C extends readonly (string | number | boolean)[]>(choices: C) {
  return z.literal(choices, expecting(`one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`))
}

/** Keeps squares and their sums far from overflow. */
export const LARGEST_SETTING = 1e15

export function numberBetween(min = -LARGEST_SETTING, max = LARGEST_SETTING) {
  const shown = (bound: number) => (Math.abs(bound) < 1e9 ? String(bound) : bound.toExponential())
  return z
    .number(expecting(`a number from ${shown(min)} to ${shown(max)}`))
    .min(min)
    .max(max)
}

export function integerBetween(min: number, max: number) {
  return z
    .number(expecting(`a whole number from ${min} to ${max}`))
    .min(min)
    .max(max)
    .refine(Number.isInteger, expecting('a whole number'))
    .meta({ type: 'integer' })
}

type Labels = Pick<Description, 'label' | 'symbol' | 'help'>

export function numberSetting(initial: number, { min, ...labels }: Labels & { min?: number }) {
  return described(numberBetween(min).default(initial), { ...labels, type: 'number' })
}

export function integerSetting(initial: number, options: Labels & { min: number; max: number }) {
  const { min, max, ...labels } = options
  return described(integerBetween(min, max).default(initial), { ...labels, type: 'integer' })
}

export function choiceSetting<const C extends string | number>(choices: [C, ...C[]], labels: Labels) {
  return described(oneOf(choices).prefault(choices[0]), { ...labels, type: 'choice', choices })
}

/** Each choice comes with its label. Without a value the first is in force, so saved studies need not name it. */
export function optionalChoice<const C extends string | boolean>(labelled: [C, string][], labels: Labels) {
  const choices = labelled.map(([choice]) => choice)
  const choiceLabels = Object.fromEntries(labelled.map(([choice, label]) => [String(choice), label]))
  const description = { ...labels, type: 'choice', choices, choiceLabels, default: choices[0] } as const
  return described(oneOf(choices).optional(), description)
}

export const switchSetting = (labels: Labels) =>
  optionalChoice(
    [
      [false, 'No'],
      [true, 'Yes'],
    ],
    labels,
  )

export function optionalInteger(min: number, max: number, labels: Labels & Pick<Description, 'unset'>) {
  return described(integerBetween(min, max).optional(), { ...labels, type: 'integer' })
}

/** Any of the choices, each at most once. `choiceLabels` has the choices as its keys. */
export function choicesSetting<C extends string>(choiceLabels: Record<C, string>, labels: Labels) {
  const choices = Object.keys(choiceLabels) as C[]
  const wanted = expecting(`a list of any of ${choices.map((choice) => `"${choice}"`).join(', ')}, each once`)
  const schema = z
    .array(z.literal(choices, wanted), wanted)
    .refine((list) => new Set(list).size === list.length, wanted)
  return described(schema.default([]), { ...labels, type: 'choices', choices, choiceLabels })
}
