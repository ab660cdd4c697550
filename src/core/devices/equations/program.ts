// Runs equations that have nothing but updates of their last state, as a kernel.
import { keepRecent } from '../../base'
import { accelerator } from '../../base/kernels/accelerated'
import { type DeviceKernel, rules } from '../../base/kernels/device-layouts'
import { copyDoubles, doubles, kernels, loadFunction, withScratch } from '../../base/kernels/runtime'
import type { DeviceState } from '../device-model'
import { refuseValue } from './bounds'
import { emitModule } from './emit'
import { PADE } from './functions'
import { type Equations, formOf, valuesAtNode } from './rules'
import { requireTranslation, type Variant } from './translate'

interface Program {
  run: NonNullable<DeviceKernel['run']>
  literals: number[]
  scratch: number
}

const recentPrograms = keepRecent<typeof WebAssembly, Program>(6)

function compile(equations: Equations, variant: Variant): Program {
  return recentPrograms(WebAssembly, [formOf(equations), variant], () => {
    const translation = requireTranslation(equations, variant)
    const { binary, scratch } = emitModule(translation)
    const { calls, literals } = translation.graph
    const imports = [
      (which: number, value: number, step: number) => refuseValue(equations, which, value, step),
      (which: number, from: number, count: number, to: number) =>
        accelerator()!.applyExponential(kernels().memory.buffer, which, from, count, to, ...PADE),
      ...calls,
    ]
    return { run: loadFunction<Program['run']>(binary, imports), literals, scratch }
  })
}

/** Without a `stepDuration`, each step is given its own. */
export function equationKernel(
  equations: Equations,
  node: number,
  stepDuration?: number,
  isWide = false,
): DeviceKernel {
  const { run, literals, scratch } = compile(equations, { isTimed: stepDuration === undefined, isWide })
  return {
    rule: rules.compiled,
    run,
    parameters: Float64Array.of(...valuesAtNode(equations, node), stepDuration ?? NaN, ...literals),
    scratch,
    widen: () => equationKernel(equations, node, stepDuration, true),
    memory: new Uint8Array(Float64Array.of(...Object.values(equations.state), 0, 0).buffer),
  }
}

/** Moves the kernel's memory on. The responses are a view that lasts until kernel memory is next used. */
function advance(
  { run, parameters, scratch, memory }: DeviceKernel,
  drives: Float64Array,
  durations?: Float64Array,
) {
  const state = new Float64Array(memory.buffer)
  return withScratch(() => {
    const numbers = copyDoubles(parameters, scratch)
    const [remembered, values, times] = [state, drives, durations ?? []].map((own) => copyDoubles(own))
    run!(numbers, remembered, values, times, drives.length)
    state.set(doubles(remembered, state.length))
    return doubles(values, drives.length)
  })
}

export function startKernel(kernel: DeviceKernel): DeviceState {
  return {
    advance: (drives, responses, first, end) =>
      responses.set(advance(kernel, drives.subarray(first, end)), first),
  }
}

export const playKernel = (kernel: DeviceKernel, drives: Float64Array, durations: Float64Array) =>
  advance(kernel, drives, durations).slice()
