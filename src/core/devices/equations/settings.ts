// The settings of a device from equations, the fields that they give, and the rules between them.
import { z } from 'zod'
import {
  anObject,
  described,
  expecting,
  formatCount,
  isRecord,
  limits,
  numberBetween,
  type Problem,
  valueAt,
} from '../../base'
import { columnSetting, fileSetting, sweepFileSettings } from '../../data/file-settings'
import { evidenceSchema, fitSettings } from '../evidence'
import { listNames, Mistake } from './expression'
import { functions } from './functions'
import { BUILT_IN_NAMES, type Equations, translate } from './translate'

/** Physical constants go far beyond the usual range of a setting. */
const anyNumber = () => numberBetween(-1e100, 1e100)
const expression = () => z.string(expecting('an expression in quotation marks, such as "V * exp(-x)"'))
const byName = <S extends z.ZodType>(schema: S) => z.record(z.string(), schema, anObject).default({})
const range = z.tuple([anyNumber(), anyNumber()], expecting('two numbers'))

export const measuredRanges = {
  driveRange: range,
  responseRange: range.refine(([low, high]) => low < high, 'Give a lower and a higher response.'),
}

export const equationSettings = {
  parameters: byName(anyNumber()),
  state: byName(anyNumber()),
  update: byName(expression()),
  response: described(expression(), {
    label: 'Response',
    help: 'From V and the new state.',
    type: 'expression',
  }),
}

export const equationsSchema = z.strictObject({
  kind: z.literal('equations'),
  ...equationSettings,
  file: fileSetting('Loop file', 'Sweeps to fit the parameters to.').optional,
  ...sweepFileSettings,
  driveColumn: columnSetting('Drive column', 'What was swept.'),
  responseColumn: columnSetting('Response column', 'What was measured.'),
  timeColumn: columnSetting('Time column', 'Gives dt for each row.'),
  /** The parameters that a fit leaves as they are. */
  fixed: z
    .array(z.string(expecting('a name')), expecting('a list of parameters, such as ["tau"]'))
    .optional(),
  ...fitSettings,
  evidence: evidenceSchema
    .extend({
      /** What was fitted, to tell when it has been edited since. */
      fingerprint: z.number(expecting('a number')),
      ...measuredRanges,
      /** The parameters of the fits without each fold. They give scores their plausible range. */
      rivals: z.array(equationSettings.parameters, expecting('a list of parameters')).max(20).optional(),
      /** The usual time between two rows. */
      rowDuration: anyNumber().optional(),
    })
    .optional(),
})

export type EquationsDevice = z.output<typeof equationsSchema>

/** How its files are read, under the keys that a measured device has for that. */
export function sweepSettingsOf(device: EquationsDevice) {
  const { driveColumn: drive, responseColumn: response, timeColumn: time, units, cycles, magnitude } = device
  return { drive, response, time, units, cycles, magnitude, import: device.import, model: 'auto' }
}

const entriesAt = (draft: unknown, key: string) => {
  const record = valueAt(draft, key)
  return isRecord(record) ? Object.entries(record) : []
}
const keysAt = (draft: unknown, key: string) => entriesAt(draft, key).map(([name]) => name)

export const listStates = (draft: unknown) => [
  ...new Set([...keysAt(draft, 'update'), ...keysAt(draft, 'state')]),
]

/** Every name that the expressions of a draft hold. */
function listUsedNames(draft: unknown): string[] {
  const texts = [...entriesAt(draft, 'update').map(([, text]) => text), valueAt(draft, 'response')]
  return [...new Set(texts.flatMap((text) => (typeof text === 'string' ? listNames(text) : [])))]
}

export function listUnusedParameters(draft: unknown): string[] {
  const used = listUsedNames(draft)
  return keysAt(draft, 'parameters').filter((name) => !used.includes(name))
}

/** What is wrong with the name of a parameter or a state variable, if anything is. */
export function judgeName(name: string): string | undefined {
  if (!/^\p{L}[\p{L}\d_]{0,39}$/u.test(name))
    return 'A name is a letter, followed by up to 39 letters, digits or _. Rename it.'
  if ([...BUILT_IN_NAMES, 'this'].includes(name) || functions.has(name))
    return `"${name}" has a meaning of its own. Choose another name.`
}

/** A name that has no value yet gets a field too, so that typing it is all that a new parameter takes. */
export function listOwnSettings(draft: unknown): Record<string, z.ZodType> {
  const isAllowed = (name: string) => !judgeName(name)
  const states = listStates(draft).filter(isAllowed).slice(0, limits.deviceStates)
  const parameters = [...new Set([...listUsedNames(draft), ...keysAt(draft, 'parameters')])]
    .filter((name) => isAllowed(name) && !states.includes(name))
    .slice(0, limits.deviceParameters)
  const number = (label: string, symbol: string, help: string) =>
    described(anyNumber(), { label, symbol, help, type: 'number', isOwn: true })
  return Object.fromEntries([
    ...states.map((name) => [
      `update.${name}`,
      described(expression(), {
        label: `Update of ${name}`,
        help: 'From V, dt and the old state.',
        type: 'expression',
      }),
    ]),
    ...parameters.map((name) => [
      `parameters.${name}`,
      number('Parameter', name, 'A name in your equations.'),
    ]),
    ...states.map((name) => [
      `state.${name}`,
      number('Initial state', name, 'The state before the first step.'),
    ]),
  ]) as Record<string, z.ZodType>
}

function findNameProblems({
  parameters,
  state,
  update,
  fixed = [],
}: Equations & { fixed?: string[] }): Problem[] {
  const lacking = (names: string[], within: object) => names.filter((name) => !Object.hasOwn(within, name))
  const [parameterNames, stateNames] = [parameters, state].map(Object.keys)
  const found: [key: string, message: string | false | undefined][] = [
    [
      'parameters',
      parameterNames.length > limits.deviceParameters && `Use at most ${limits.deviceParameters} parameters.`,
    ],
    [
      'state',
      stateNames.length > limits.deviceStates && `Use at most ${limits.deviceStates} state variables.`,
    ],
  ]
  for (const name of parameterNames)
    found.push([
      `parameters.${name}`,
      judgeName(name) ??
        (Object.hasOwn(state, name) && `"${name}" is also a state variable. Rename one of them.`),
    ])
  for (const name of stateNames) found.push([`state.${name}`, judgeName(name)])
  for (const name of lacking(stateNames, update))
    found.push([`update.${name}`, `This is missing. Give the new value of ${name}, or make it a parameter.`])
  for (const name of lacking(Object.keys(update), state))
    found.push([`state.${name}`, `This is missing. Give the initial value of ${name}.`])
  for (const name of lacking(fixed, parameters))
    found.push(['fixed', `"${name}" is no parameter. Remove it.`])
  return found.flatMap(([key, message]) => (message ? [{ path: `device.${key}`, message }] : []))
}

export function findEquationProblems(device: Equations): Problem[] {
  const ofNames = findNameProblems(device)
  if (ofNames.length > 0) return ofNames
  const { graph, mistakes } = translate(device)
  if (graph.values.length > limits.deviceOperations)
    return [
      {
        path: 'device.update',
        message: `A step takes over ${formatCount(limits.deviceOperations)} operations. Use fewer functions.`,
      },
    ]
  return [...mistakes].map(([key, { message, at }]) => ({
    path: `device.${key}`,
    message: `At character ${at.start + 1}: ${message}`,
  }))
}

/** The mistakes in the expressions of a draft, whatever else is wrong with it. */
export function findMistakes(draft: unknown): Map<string, Mistake> {
  const textAt = (key: string) => String(valueAt(draft, key) ?? '')
  const states = listStates(draft).slice(0, limits.deviceStates)
  const zeros = (names: string[]) => Object.fromEntries(names.map((name) => [name, 0]))
  return translate({
    parameters: zeros(keysAt(draft, 'parameters')),
    state: zeros(states),
    update: Object.fromEntries(states.map((name) => [name, textAt(`update.${name}`)])),
    response: textAt('response'),
  }).mistakes
}

export const usesStepDuration = (equations: Equations) => listUsedNames(equations).includes('dt')

export const USUAL_STEP_DURATION = 1
