// Checks a device's expressions against the names that they may use, and turns them into one graph.
import { distance } from 'fastest-levenshtein'
import { likeliestWord } from '../../base'
import { type Expression, Mistake, parseExpression, type Span } from './expression'
import { functions, operators } from './functions'
import { Graph, type Value } from './graph'

export interface Equations {
  parameters: Record<string, number>
  /** Initial values. */
  state: Record<string, number>
  /** Each new value, from the old state. */
  update: Record<string, string>
  /** From the new state. */
  response: string
}

export const BUILT_IN_NAMES = ['V', 'dt', 'pi']

/** Powers with such a number as their exponent become products, which are much faster. */
const SMALL_EXPONENTS = [2, 3, 4, 5, 6, 7, 8]

function refuseName(name: string, known: string[], at: Span, remedy: string): never {
  const nearest = likeliestWord(name, known)
  const isNear = distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.min(2, name.length - 1)
  throw new Mistake(`"${name}" is unknown. ${isNear ? `Did you mean "${nearest}"? ` : ''}${remedy}`, at)
}

/** The last bit of their operands can decide their result. */
const ABRUPT = new Set(['==', '!=', '<', '>', '<=', '>=', 'floor', 'ceil', 'round', 'sign'])

function build(
  graph: Graph,
  names: Map<string, () => Value>,
  expression: Expression,
  isExact = false,
): Value {
  if ('number' in expression) return graph.toValue(expression.number)
  if ('name' in expression) {
    const { name, at } = expression
    if (functions.has(name)) throw new Mistake(`"${name}" is a function. Write ${name}(…).`, at)
    return (
      names.get(name)?.() ?? refuseName(name, [...names.keys()], at, 'If it is a parameter, give it a value.')
    )
  }
  const buildOperands = () =>
    expression.operands.map((operand) =>
      build(
        graph,
        names,
        operand,
        isExact || ABRUPT.has('call' in expression ? expression.call : expression.operator),
      ),
    )
  if ('operator' in expression) {
    const [operands, exponent] = [buildOperands(), expression.operands[1]]
    if (expression.operator === '^' && 'number' in exponent && SMALL_EXPONENTS.includes(exponent.number))
      return new Array<Value>(exponent.number).fill(operands[0]).reduce((a, b) => graph.apply('mul', a, b))
    // Each step would wait for a division, while a reciprocal is found beforehand.
    if (expression.operator === '/' && !isExact && operands[1].stage < operands[0].stage)
      return graph.apply('mul', operands[0], graph.apply('div', 1, operands[1]))
    return operators[expression.operator](graph, ...operands)
  }
  const { call, at, operands } = expression
  if (names.has(call)) throw new Mistake(`"${call}" is no function. To multiply, write ${call} * (…).`, at)
  const known = [...functions.keys()]
  const called = functions.get(call) ?? refuseName(call, known, at, `The functions are ${known.join(', ')}.`)
  const [least, most] = called.takes
  if (operands.length >= least && operands.length <= most) return called.build(graph, ...buildOperands())
  throw new Mistake(
    `${call} takes ${least}${most > least ? ' or more' : ''} argument${most > 1 ? 's' : ''}, not ${operands.length}. Part them by commas, and write decimals with a point.`,
    at,
  )
}

export interface Translation {
  graph: Graph
  /** In the order of `state`. */
  updates: Value[]
  response: Value
  /** By the key of their expression within the device, such as `update.x`. With any, the values above are void. */
  mistakes: Map<string, Mistake>
}

/** The list of numbers starts with the parameters and dt. With `isTimed`, each step has a dt of its own. */
export function translate({ parameters, state, update, response }: Equations, isTimed = false): Translation {
  const settings = [...Object.keys(parameters), 'dt']
  const graph = new Graph(settings.length)
  const mistakes = new Map<string, Mistake>()

  function translateOne(key: string, text: string, states: 'oldState' | 'newState'): Value {
    const names = new Map<string, () => Value>([
      ...settings.map((name, i) => [name, () => graph.source('number', i)] as const),
      ...Object.keys(state).map((name, i) => [name, () => graph.source(states, i)] as const),
      ['V', () => graph.source('drive')],
      ['pi', () => graph.toValue(Math.PI)],
    ])
    if (isTimed) names.set('dt', () => graph.source('duration'))
    try {
      return build(graph, names, parseExpression(text))
    } catch (error) {
      if (!(error instanceof Mistake)) throw error
      mistakes.set(key, error)
      return graph.toValue(0)
    }
  }

  const texts = new Map(Object.entries(update))
  return {
    graph,
    updates: Object.keys(state).map((name) =>
      translateOne(`update.${name}`, texts.get(name) ?? '', 'oldState'),
    ),
    response: translateOne('response', response, 'newState'),
    mistakes,
  }
}
