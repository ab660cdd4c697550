import { doubles, type Address } from '../../base/kernels/runtime'
import type { Steppable, Stepper } from '../../tasks/training'

/** Writes the responses to `count` samples from `first` into kernel memory, rows `stride` values apart. */
type Responder = (first: number, count: number, out: Address, stride: number) => void

/** Whatever turns a series into rows for the readout: one device, a network, a recording or a baseline. */
export interface Reservoir {
  /** Responses to one sample. */
  width: number
  /** Prepares to answer for any samples from `first` up to `end`. */
  responder(first: number, end: number): Responder
  /** A recording has none, since it cannot be given other inputs. */
  start?: Steppable['start']
}

export function storedResponder(states: Float64Array, width: number): Responder {
  return (first, count, out, stride) => {
    const block = doubles(out, (count - 1) * stride + width)
    for (let k = 0; k < count; k++)
      block.set(states.subarray((first + k) * width, (first + k + 1) * width), k * stride)
  }
}

/** The responses to a whole series, row after row. */
export function collectStates(step: Stepper, inputs: Float64Array[], width: number): Float64Array {
  const states = new Float64Array(inputs[0].length * width)
  const u = new Float64Array(inputs.length)
  for (let k = 0; k < inputs[0].length; k++) {
    for (let i = 0; i < u.length; i++) u[i] = inputs[i][k]
    step(u, k, states.subarray(k * width, (k + 1) * width))
  }
  return states
}

/** A reservoir that runs through the series once, when its responses are first needed. */
export function stepped(width: number, inputs: Float64Array[], start: Steppable['start']): Reservoir {
  let states: Float64Array | undefined
  return {
    width,
    start,
    responder: () => storedResponder((states ??= collectStates(start(), inputs, width)), width),
  }
}
