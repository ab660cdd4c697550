import { z } from 'zod'

// zod's compiler needs eval, which the window's content security policy forbids.
z.config({ jitless: true })

/** What a form needs to show a setting. */
export interface Description {
  label: string
  symbol?: string
  help: string
  type: 'number' | 'integer' | 'integers' | 'choice' | 'columns' | 'file'
  choices?: (string | number)[]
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
  const wanted = `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`
  const schema = z.literal(choices, expecting(wanted))
  return described(schema.prefault(choices[0]), { ...labels, type: 'choice', choices })
}
