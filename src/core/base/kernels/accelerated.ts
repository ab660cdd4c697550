// The kernels that a host may replace by machine code with wider vectors (src/native). The bits stay the same.
import type { Kernels } from './kernels.generated'
import { type Address, allocate, kernels } from './runtime'

type OnMemory<F extends (...numbers: never[]) => unknown> = (
  memory: ArrayBuffer,
  ...numbers: Parameters<F>
) => void

/** A few samples of a network, from their inputs to their rows of the state matrix. */
export type Block = [
  driveTable: Address,
  inputs: Address,
  inputCount: number,
  offset: number,
  centre: number,
  halfRange: number,
  steps: number,
  count: number,
  out: Address,
  stride: number,
]

export interface Accelerator {
  addGram: OnMemory<Kernels['addGram']>
  addSquaredErrors: OnMemory<Kernels['addSquaredErrors']>
  sumByFlips: OnMemory<Kernels['sumByFlips']>
  /** Draws from each row's generator state. Lists the draws that need a second try, and returns their number. */
  tryNormals(
    memory: ArrayBuffer,
    states: Address,
    count: number,
    width: number,
    edges: Address,
    deviation: number,
    out: Address,
    rejected: Address,
  ): number
  /** The kernel `branchPatterns`, with no threshold noise. */
  findPatterns(
    memory: ArrayBuffer,
    inputs: Address,
    inputCount: number,
    weights: Address,
    maskLength: number,
    low: number,
    high: number,
    count: number,
    on: number,
    out: Address,
  ): void
  /** One device with branches and no lag, or up to `mostLinkedNodes` linked ones. */
  advanceBranches(
    memory: ArrayBuffer,
    ...numbers: [
      ...Block,
      device: Address,
      memories: Address,
      noise: Address,
      values: Address,
      nodes: number,
      links: Address,
      linksPerNode: number,
      latest: Address,
    ]
  ): void
  mostLinkedNodes: number
  /** One of the wide functions of devices/equations, given the terms of its approximant. Writes whole vectors. */
  applyExponential(
    memory: ArrayBuffer,
    which: number,
    values: Address,
    count: number,
    out: Address,
    ...terms: number[]
  ): void
  /** One Preisach device with no lag and no threshold noise. engine/reservoirs/inner-steps.ts gives its `turns`. */
  advanceEverett(
    memory: ArrayBuffer,
    ...numbers: [
      ...Block,
      device: Address,
      stack: Address,
      turns: Address,
      leastGap: number,
      scratch: Address,
    ]
  ): void
}

/** As in src/native/kernels.h, for `advanceEverett`. */
export const SCRATCH_PER_STEP = 40

let native: Accelerator | undefined

/** With nothing, WebAssembly takes over again. */
export function setAccelerator(accelerator: Accelerator | undefined): void {
  native = accelerator
}

export const accelerator = () => native

export const addGram: Kernels['addGram'] = (...numbers) =>
  native ? native.addGram(kernels().memory.buffer, ...numbers) : kernels().addGram(...numbers)

export const addSquaredErrors: Kernels['addSquaredErrors'] = (...numbers) =>
  native
    ? native.addSquaredErrors(kernels().memory.buffer, ...numbers)
    : kernels().addSquaredErrors(...numbers)

export const sumByFlips: Kernels['sumByFlips'] = (...numbers) =>
  native ? native.sumByFlips(kernels().memory.buffer, ...numbers) : kernels().sumByFlips(...numbers)

export interface NoiseSource {
  seed: number
  stream: number
  realisation: number
  deviation: number
}

/** For `count` samples from `first`, writes `width` normal draws each, from `position` on in the sample's row. */
export type DrawNoise = (first: number, count: number, position: number, out: Address) => void

/** Prepares to draw for up to `mostSamples` at once. The draws are written `spacing` values apart. */
export function loadNoise(
  { seed, stream, realisation, deviation }: NoiseSource,
  mostSamples: number,
  width: number,
  spacing = 1,
): DrawNoise {
  const { memory, findRowStates, fillNormalRows, zigguratEdges, retryNormals } = kernels()
  const tryNormals = spacing === 1 ? native?.tryNormals : undefined
  const [states, rejected, edges] = [
    allocate(mostSamples),
    allocate((mostSamples * width) / 2),
    zigguratEdges(),
  ]
  return (first, count, position, out) => {
    findRowStates(seed, stream, realisation, first, count, position, states)
    if (!tryNormals) return fillNormalRows(states, count, width, deviation, out, spacing)
    retryNormals(
      rejected,
      tryNormals(memory.buffer, states, count, width, edges, deviation, out, rejected),
      deviation,
      out,
    )
  }
}
