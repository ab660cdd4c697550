// Gives the names of a device's expressions their meaning, and turns all the expressions into one graph.
import { refuse } from '../../base'
import { build, type Scope } from './build'
import { type Expression, Mistake, parseExpression, type Span } from './expression'
import { Graph, type Value } from './graph'
import { type Equations, listRules } from './rules'

/** Where the values that change come from. The variables are the state variables, and after them the drive. */
export interface Inputs {
  variable(index: number): Value
  /** `time` is the value of `lag`. */
  past(index: number, lag: Expression, time: Value): Value
  direction(at: Span): Value
  /** Without it, dt is the study's. */
  duration?(): Value
}

/** The list of numbers starts with the parameters and dt. */
export const startGraph = ({ parameters }: Equations, isWide = false) =>
  new Graph(Object.keys(parameters).length + 1, isWide)

const refusing = (message: string) => (at: Span) => {
  throw new Mistake(message, at)
}

/**
 * A name that the user gives hides a built-in one, so a new built-in name never changes a saved study. In place of
 * `inputs`, a message says why nothing that changes may be used.
 */
function listMeanings(
  graph: Graph,
  { parameters, state }: Equations,
  inputs: Inputs | string,
): Scope['names'] {
  const changing = (read: (inputs: Inputs, at: Span) => Value) =>
    typeof inputs === 'string' ? refusing(inputs) : (at: Span) => read(inputs, at)
  return new Map([
    ['pi', () => graph.toValue(Math.PI)],
    ['direction', changing((own, at) => own.direction(at))],
    ...[...Object.keys(parameters), 'dt'].map((name, i) => [name, () => graph.source('number', i)] as const),
    ...[...Object.keys(state), 'V'].map((name, i) => [name, changing((own) => own.variable(i))] as const),
  ])
}

/** The time of a delay. */
export function buildLag(graph: Graph, equations: Equations, lag: Expression): Value {
  const message = 'The time of a delay cannot change during a run. Use numbers, parameters and dt.'
  return build({ graph, names: listMeanings(graph, equations, message) }, lag)
}

export function scopeOf(graph: Graph, equations: Equations, inputs: Inputs): Scope {
  const names = listMeanings(graph, equations, inputs)
  if (inputs.duration) names.set('dt', () => inputs.duration!())
  function delayed(lag: Expression): Scope {
    const time = buildLag(graph, equations, lag)
    const direction = refusing(
      'The direction cannot be delayed. Keep it in a state variable, and delay that.',
    )
    const past = { ...inputs, variable: (index: number) => inputs.past(index, lag, time), direction }
    return { graph, names: listMeanings(graph, equations, past) }
  }
  return { graph, names, delayed }
}

/** A variable that is read a time ago. */
export interface Delay {
  variable: number
  lag: Expression
  /** Of the first expression that has it, such as `derivative.x`. */
  key: string
}

/** The same for delays that are written alike, wherever they stand. */
export const identityOf = (variable: number, lag: Expression) =>
  JSON.stringify([variable, lag], (key, value: unknown) => (key === 'at' ? undefined : value))

export interface Translation {
  graph: Graph
  /** In the order of `state`. */
  updates: Value[]
  response: Value
  delays: Delay[]
  /** By the key of their expression within the device, such as `update.x`. With any, the values above are void. */
  mistakes: Map<string, Mistake>
}

export interface Variant {
  /** Each step has a dt of its own. */
  isTimed?: boolean
  /** The accelerator applies the wide functions. */
  isWide?: boolean
}

/**
 * Every rule is checked, but the graph is that of a device with nothing but updates of its last state.
 * solver/ runs the others.
 */
export function translate(equations: Equations, { isTimed, isWide }: Variant = {}): Translation {
  const [graph, rules] = [startGraph(equations, isWide), listRules(equations)]
  const [mistakes, delays] = [new Map<string, Mistake>(), new Map<string, Delay>()]

  function translateOne(key: string, text: string, states: 'oldState' | 'newState'): Value {
    const variable = (index: number) =>
      index < rules.length ? graph.source(states, index) : graph.source('drive')
    const scope = scopeOf(graph, equations, {
      variable,
      past(index, lag) {
        const identity = identityOf(index, lag)
        delays.set(identity, delays.get(identity) ?? { variable: index, lag, key })
        return variable(index)
      },
      direction: () => graph.source('drive'),
      duration: isTimed ? () => graph.source('duration') : undefined,
    })
    try {
      return build(scope, parseExpression(text))
    } catch (error) {
      if (!(error instanceof Mistake)) throw error
      mistakes.set(key, error)
      return graph.toValue(0)
    }
  }

  const updates = rules.map(({ name, rule, text }) => translateOne(`${rule}.${name}`, text, 'oldState'))
  const response = translateOne('response', equations.response, 'newState')
  return { graph, updates, response, delays: [...delays.values()], mistakes }
}

export function requireTranslation(equations: Equations, variant?: Variant): Translation {
  const translation = translate(equations, variant)
  // The rules hold at a sweep's points, so a parameter that is only swept has no value outside them.
  for (const [key, { message }] of translation.mistakes) refuse(`device.${key}`, message)
  return translation
}
