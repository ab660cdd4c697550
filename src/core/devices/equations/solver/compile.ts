// The routines that take a device through a mask step, and the slots through which they and the solver talk.
import { keepRecent, once, sum } from '../../../base'
import { build } from '../build'
import { parseExpression } from '../expression'
import { arithmeticOf, type Graph, type Value } from '../graph'
import { type Equations, formOf, listRules, type Rule } from '../rules'
import { buildLag, type Delay, identityOf, scopeOf, startGraph, requireTranslation } from '../translate'
import { explicitSubstep, implicitSubstep, MOMENTS, type Substep, type System } from './methods'
import { compileRoutine, type Output, type Routine } from './routine'

/** The first slot of each thing, after the parameters and dt. The variables are the state variables, and then the drive. */
function layOut(settings: number, variables: number, delays: number) {
  let used = settings
  const take = (count = 1) => (used += count) - count
  return {
    duration: take(),
    direction: take(),
    /** The lower and the higher end of the drive's jump. */
    jump: take(2),
    response: take(),
    variables: take(variables),
    /** The least and the most that each has been. */
    lows: take(variables),
    highs: take(variables),
    lags: take(delays),
    /** For each delay, its value at each of the MOMENTS of a substep. A routine with no substep reads the first. */
    pasts: take(delays * MOMENTS.length),
    // What a substep is given. The tolerances are shares of a variable's range so far.
    size: take(),
    tolerance: take(),
    switchTolerance: take(),
    // What it gives. The error is a multiple of the tolerance.
    error: take(),
    hasSwitched: take(),
    stiffness: take(),
    next: take(variables),
    bends: take(3 * variables),
    count: used,
  }
}

export type Slots = ReturnType<typeof layOut>

/** The state variables of one rule, which are integrated together. */
export interface Integration {
  rule: Exclude<Rule, 'update'>
  /** Their numbers. Along a slope, the drive is one more. */
  variables: number[]
  explicit: Routine
  /** It is compiled when it is first needed. */
  implicit?: () => Routine
}

export interface Routines {
  slots: Slots
  delays: Delay[]
  findLags: Routine
  update?: Routine
  slope?: Integration
  derivative?: Integration
  respond: Routine
  /** Roughly what a substep costs. */
  nanoseconds: number
}

/** A variable that has not moved yet has no range. These keep its scale above 0, and above its own rounding. */
const LEAST_SCALE = { share: 1e-6, size: 1e-40 }

/** The implicit method repeats the equations for each variable and stage, and a WebAssembly function holds 50,000 values. */
const MOST_IMPLICIT_OPERATIONS = 12_000

/** In nanoseconds: for any substep, and for each operation, call and delay, which it repeats at every stage. */
const COST = { substep: 60, operation: 1.5, call: 150, delay: 100 }

const findSubstepCost = ({ values }: Graph, delays: number) =>
  COST.substep +
  delays * COST.delay +
  sum(values.map(({ operation }) => (operation === 'call' ? COST.call : COST.operation)))

function compile(equations: Equations): Routines {
  const { delays, graph: whole } = requireTranslation(equations)
  const rules = listRules(equations)
  const drive = rules.length
  const slots = layOut(whole.settingCount, drive + 1, delays.length)
  const identities = delays.map(({ variable, lag }) => identityOf(variable, lag))

  function routineOf(listOutputs: (graph: Graph) => Output[]): Routine {
    const graph = startGraph(equations)
    return compileRoutine(graph, listOutputs(graph))
  }

  /** `moved` has the variables that are not as their slots have them. */
  function buildAll(graph: Graph, texts: string[], moved = new Map<number, Value>(), moment = 0) {
    const slot = (index: number) => graph.source('slot', index)
    const variable = (index: number) => moved.get(index) ?? slot(slots.variables + index)
    const scope = scopeOf(graph, equations, {
      variable,
      past(index, lag, time) {
        const past = slot(slots.pasts + identities.indexOf(identityOf(index, lag)) * MOMENTS.length + moment)
        return graph.apply('bitselect', variable(index), past, graph.apply('eq', time, 0))
      },
      direction: () => slot(slots.direction),
      duration: () => slot(slots.duration),
    })
    const switches: Value[] = []
    return { values: texts.map((text) => build({ ...scope, switches }, parseExpression(text))), switches }
  }

  function listSubstepOutputs(
    graph: Graph,
    rule: Rule,
    variables: number[],
    method: (system: System) => Substep,
  ) {
    const { add, sub, mul, div, min, max, abs } = arithmeticOf(graph)
    const slot = (index: number) => graph.source('slot', index)
    const texts = rules.filter((own) => own.rule === rule).map(({ text }) => text)
    const scaleWith = (y: Value, i: number) => {
      const range = sub(max(slot(slots.highs + variables[i]), y), min(slot(slots.lows + variables[i]), y))
      return add(range, add(mul(LEAST_SCALE.share, abs(y)), LEAST_SCALE.size))
    }
    const start = variables.map((index) => slot(slots.variables + index))
    const { next, errors, hasSwitched, roughErrors, stiffness, bends } = method({
      graph,
      start,
      size: slot(slots.size),
      scales: start.map(scaleWith),
      evaluate(point, moment) {
        const moved = new Map(point.map((value, i) => [variables[i], value]))
        // Rounding must not take the drive past its end, which may be the 0 under a root.
        if (rule === 'slope')
          moved.set(drive, min(max(moved.get(drive)!, slot(slots.jump)), slot(slots.jump + 1)))
        // The jump of the drive takes no time.
        const { values, switches } = buildAll(graph, texts, moved, rule === 'slope' ? 0 : moment)
        return { rates: variables.map((_, i) => values.at(i) ?? graph.toValue(1)), switches }
      },
    })
    const shares = texts.map((_, i) =>
      div(add(errors[i], graph.apply('and', hasSwitched, roughErrors[i])), scaleWith(next[i], i)),
    )
    const tolerance = graph.apply(
      'bitselect',
      slot(slots.switchTolerance),
      slot(slots.tolerance),
      hasSwitched,
    )
    const isDelayed = (index: number) => delays.some(({ variable }) => variable === index)
    return [
      [slots.error, div(shares.reduce(max), tolerance)],
      [slots.hasSwitched, graph.apply('and', hasSwitched, 1)],
      [slots.stiffness, stiffness ?? graph.toValue(0)],
      ...variables.map((index, i) => [slots.next + index, next[i]]),
      ...variables.flatMap((index, i) =>
        bends && isDelayed(index) ? bends[i].map((bend, b) => [slots.bends + 3 * index + b, bend]) : [],
      ),
    ] as Output[]
  }

  function integrationOf(rule: Integration['rule']): Integration | undefined {
    const own = rules.filter((state) => state.rule === rule).map(({ index }) => index)
    if (own.length === 0) return undefined
    const variables = rule === 'slope' ? [...own, drive] : own
    const routineBy = (method: (system: System) => Substep) =>
      routineOf((graph) => listSubstepOutputs(graph, rule, variables, method))
    const isSmall = whole.values.length * (variables.length + 4) <= MOST_IMPLICIT_OPERATIONS
    const mayBeImplicit = isSmall && (rule === 'slope' || delays.length === 0)
    return {
      rule,
      variables,
      explicit: routineBy(explicitSubstep),
      implicit: mayBeImplicit ? once(() => routineBy(implicitSubstep)) : undefined,
    }
  }

  const assigning = (targets: number[], texts: string[]) =>
    routineOf((graph) => buildAll(graph, texts).values.map((value, i) => [targets[i], value]))
  const updated = rules.filter(({ rule }) => rule === 'update')
  return {
    slots,
    delays,
    findLags: routineOf((graph) =>
      delays.map(({ lag }, d) => [slots.lags + d, buildLag(graph, equations, lag)]),
    ),
    update:
      updated.length === 0
        ? undefined
        : assigning(
            updated.map(({ index }) => slots.variables + index),
            updated.map(({ text }) => text),
          ),
    slope: integrationOf('slope'),
    derivative: integrationOf('derivative'),
    respond: assigning([slots.response], [equations.response]),
    nanoseconds: findSubstepCost(whole, delays.length),
  }
}

const recentRoutines = keepRecent<typeof WebAssembly, Routines>(4)

export const routinesOf = (equations: Equations) =>
  recentRoutines(WebAssembly, formOf(equations), () => compile(equations))
