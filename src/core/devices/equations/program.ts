// Runs a device's equations.
import { diverge, formatCount, keepRecent, refuse } from '../../base'
import { type DeviceKernel, rules } from '../../base/kernels/device-layouts'
import { copyDoubles, doubles, kernels, withScratch } from '../../base/kernels/runtime'
import type { DeviceModel, DeviceState } from '../device-model'
import { emitModule } from './emit'
import { usesStepDuration, USUAL_STEP_DURATION } from './settings'
import { type Equations, translate } from './translate'

interface Program {
  run: NonNullable<DeviceKernel['run']>
  literals: number[]
  scratch: number
}

function refuseValue(states: string[], which: number, value: number, step: number): never {
  const isState = which < states.length
  const subject = isState ? `The state "${states[which]}"` : 'The response'
  const when = `at step ${formatCount(step + 1)} of the drive`
  const remedy = isState
    ? 'Make input.stepDuration shorter than the fastest time constant, bound the state with clamp, or lower the gain or any coupling.'
    : 'Lower the gain or any coupling, or look for a division by 0.'
  diverge(
    isState ? `device.update.${states[which]}` : 'device.response',
    Number.isNaN(value)
      ? `${subject} is not a number ${when}. Look for 0 / 0, or for a root, logarithm or fractional power of a negative value, and guard it with abs or max.`
      : `${subject} overflows ${when}. ${remedy}`,
  )
}

const recentPrograms = keepRecent<typeof WebAssembly, Program>(4)

/** The parameters' values are no part of a program, so a sweep or a fit compiles only once. */
function compile(equations: Equations, isTimed: boolean): Program {
  const { parameters, state, update, response } = equations
  const states = Object.keys(state)
  return recentPrograms(WebAssembly, [Object.keys(parameters), states, update, response, isTimed], () => {
    const translation = translate(equations, isTimed)
    // The rules hold at a sweep's points, so a parameter that is only swept has no value outside them.
    for (const [key, { message }] of translation.mistakes) refuse(`device.${key}`, message)
    const { binary, scratch } = emitModule(translation)
    const { calls, literals } = translation.graph
    const module = new WebAssembly.Module(binary)
    const imports = [
      (which: number, value: number, step: number) => refuseValue(states, which, value, step),
      ...calls,
    ]
    const host = { memory: kernels().memory, ...Object.fromEntries(imports.entries()) }
    return {
      run: new WebAssembly.Instance(module, { host }).exports.run as Program['run'],
      literals,
      scratch,
    }
  })
}

/** Without a `stepDuration`, each step is given its own. */
function equationKernel(equations: Equations, stepDuration?: number): DeviceKernel {
  const { run, literals, scratch } = compile(equations, stepDuration === undefined)
  const numbers = [...Object.values(equations.parameters), stepDuration ?? NaN, ...literals]
  const parameters = new Float64Array(numbers.length + scratch)
  parameters.set(numbers)
  return {
    rule: rules.compiled,
    run,
    parameters,
    memory: new Uint8Array(Float64Array.of(...Object.values(equations.state), 0).buffer),
  }
}

/** Moves the kernel's memory on. The responses are a view that lasts until kernel memory is next used. */
function advance({ run, parameters, memory }: DeviceKernel, drives: Float64Array, durations?: Float64Array) {
  const state = new Float64Array(memory.buffer)
  return withScratch(() => {
    const [numbers, remembered, values, times] = [parameters, state, drives, durations ?? []].map(copyDoubles)
    run!(numbers, remembered, values, times, drives.length)
    state.set(doubles(remembered, state.length))
    return doubles(values, drives.length)
  })
}

export function startEquations(equations: Equations, stepDuration: number): DeviceState {
  const kernel = equationKernel(equations, stepDuration)
  return {
    advance: (drives, responses, first, end) =>
      responses.set(advance(kernel, drives.subarray(first, end)), first),
  }
}

/** The responses from the initial state, to a drive whose steps each have their own duration. */
export function playTimed(equations: Equations, drives: Float64Array, durations: Float64Array): Float64Array {
  return advance(equationKernel(equations), drives, durations).slice()
}

export const equationsModel = (equations: Equations, stepDuration = USUAL_STEP_DURATION): DeviceModel => ({
  start: () => startEquations(equations, stepDuration),
  kernel: () => equationKernel(equations, stepDuration),
  stepNanoseconds: 5 + 5 * Object.keys(equations.state).length,
  playTimed: usesStepDuration(equations)
    ? (drives, durations) => playTimed(equations, drives, durations)
    : undefined,
  usualStepDuration: stepDuration,
})
