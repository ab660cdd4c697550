// A device's own equations: x ← update(x, V, dt; p), then I = response(x, V; p), from the initial state. The parameters
// p are found by nonlinear least squares (Levenberg, 1944; Marquardt, 1963).
import { applicable, extentOf, refuse, unlessRefused, width } from '../../../base'
import { playTimed } from '../../../devices/equations/program'
import { usesStepDuration, USUAL_STEP_DURATION } from '../../../devices/equations/settings'
import type { Equations } from '../../../devices/equations/translate'
import type { Finding } from '../../../devices/evidence'
import { findRowDuration, listDurations, type MeasuredTrace } from '../../../measurements/traces'
import { defineModel } from '../../model'
import { findLoose } from './looseness'
import { judge, type LeastSquares, optimise } from './optimise'
import { pickReadings } from './readings'

/** A cost within this share of the best is as good. */
const AS_GOOD = 1e-6
/** The folds agree on a parameter within this share of its size, which is a factor of two. */
const AGREED = 0.5
const NOTHING_FREE = 'There is no parameter to fit. Name one in the equations, or free a fixed one.'

/** More digits than a fit settles, and few enough to read. */
export const roundedForStudy = (value: number) => +value.toPrecision(6)

/** The fit starts from their values, and leaves the `fixed` ones alone. Without times, each row lasts `stepDuration`. */
export function fittedEquations(device: Equations, fixed: string[] = [], stepDuration = USUAL_STEP_DURATION) {
  const { parameters: initial, state, update, response } = device
  const free = Object.keys(initial).filter((name) => !fixed.includes(name))
  const given = free.map((name) => initial[name])
  const withValues = (values: number[]): Equations => {
    const parameters = { ...initial, ...Object.fromEntries(free.map((name, i) => [name, values[i]])) }
    return { parameters, state, update, response }
  }

  function prepareReplay(traces: MeasuredTrace[]) {
    const usual = findRowDuration(traces) ?? stepDuration
    const durations = traces.map((trace) => listDurations(trace, usual))
    return (values: number[]) =>
      traces.map(({ drive }, t) => playTimed(withValues(values), drive, durations[t]))
  }

  function pose(traces: MeasuredTrace[]): LeastSquares {
    if (free.length === 0) refuse('device.parameters', NOTHING_FREE)
    const [readings, replay] = [pickReadings(traces, free.length), prepareReplay(traces)]
    const targets = Float64Array.from(readings, ({ value, weight }) => value * weight)
    function predict(values: number[]) {
      const played = unlessRefused(() => replay(values))
      return played && targets.map((_, i) => played[readings[i].t][readings[i].row] * readings[i].weight)
    }
    return { targets, predict }
  }

  // Its parameters are the values of the free ones.
  return defineModel<number[]>({
    id: 'equations',
    names: { label: 'Equations', short: 'the equations', formal: 'equations' },
    // Each fold starts afresh, since the fit to all readings has seen those that it holds out.
    fit({ traces }) {
      const problem = pose(traces)
      const { values, cost } = optimise(problem, given)
      // If every start overflowed, this says where.
      prepareReplay(traces)(values)
      // The search scatters the parameters that do not matter, and their values would pass for results.
      const isAsGood = (tried: number[]) => judge(problem, tried).cost <= (1 + AS_GOOD) * cost
      return given.reduce((kept, own, i) => (isAsGood(kept.with(i, own)) ? kept.with(i, own) : kept), values)
    },
    predict: (values, traces) => prepareReplay(traces)(values),
    toDevice: (values) => ({
      equations: withValues(values.map((value, i) => (value === given[i] ? value : roundedForStudy(value)))),
    }),
    review(values, { traces, folds, holdOut }) {
      const loose = findLoose(pose(traces), values)
      const ranges = free.map((_, i) => extentOf([values, ...folds].map((own) => own![i])))
      const isDisputed = (i: number) => width(ranges[i]) > AGREED * Math.max(...ranges[i].map(Math.abs))
      const idle = free.filter((_, i) => values[i] === given[i])
      const unsettled = free.filter((_, i) => values[i] !== given[i] && (isDisputed(i) || loose[i]))
      const hasTimes = findRowDuration(traces) !== undefined
      return applicable<Finding>([
        idle.length > 0 && { code: 'idle-parameters', names: idle },
        unsettled.length > 0 && { code: 'unsettled-parameters', names: unsettled },
        usesStepDuration(device) && !holdOut.hasVaryingSpeed && { code: hasTimes ? 'one-rate' : 'no-times' },
      ])
    },
  })
}
