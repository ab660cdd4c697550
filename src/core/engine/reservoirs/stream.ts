// A reservoir with a state must go through the series in order. Its responses are used a block at a time.
import { type Address, allocate, doubles, kernels, roundUp } from '../../base/kernels/runtime'
import type { Series } from '../../tasks/series'
import type { Stepper } from '../../tasks/training'
import type { HeldRows } from './kept-rows'
import { BLOCK_ROWS, type Reservoir, type Responder } from './reservoir'

/** A reservoir on its way through the series. It may live in kernel memory. */
export interface Pass {
  /** Each call takes the samples after those of the last. */
  advance: Responder
  /** Saves the state outside kernel memory. The result loads it again, once. */
  pause(): OpenPass
  /** Goes straight to a later sample if the state there can be found without the way to it, and says whether it did. */
  jumpTo?(sample: number): boolean
}

export type OpenPass = () => Pass

/** For responses that depend on no earlier ones. */
export function statelessPass(load: () => Responder): OpenPass {
  const open = () => ({ advance: load(), pause: () => open, jumpTo: () => true })
  return open
}

export function storedPass(states: Float64Array, width: number): OpenPass {
  return statelessPass(() => (first, count, out, stride) => {
    const block = doubles(out, (count - 1) * stride + width)
    for (let k = 0; k < count; k++)
      block.set(states.subarray((first + k) * width, (first + k + 1) * width), k * stride)
  })
}

/** Steps a rule in TypeScript, for a reservoir that has no kernel. */
export function steppedPass(step: Stepper, inputs: Float64Array[], width: number): Pass {
  const [u, row] = [new Float64Array(inputs.length), new Float64Array(width)]
  const pass: Pass = {
    advance(first, count, out, stride) {
      for (let k = 0; k < count; k++) {
        for (let i = 0; i < u.length; i++) u[i] = inputs[i][first + k]
        step(u, first + k, row)
        doubles(out + k * stride * 8, width).set(row)
      }
    },
    pause: () => () => pass,
  }
  return pass
}

/** For a series whose recordings each find the reservoir in its initial state. The kernels cannot do that. */
export function resettingPass(start: () => Stepper, series: Series, width: number): OpenPass | undefined {
  if (!series.isReset) return undefined
  const firsts = new Set(series.recordings?.map(({ first }) => first))
  return () => {
    let step = start()
    const resetting: Stepper = (u, sample, out) => {
      if (firsts.has(sample)) step = start()
      step(u, sample, out)
    }
    return steppedPass(resetting, series.inputs, width)
  }
}

/** Keeps the latest rows in a ring, so that a state delay finds them again. */
function remembering(
  advance: Responder,
  width: number,
  start: number,
  end: number,
  reach: number,
): Responder {
  const capacity = roundUp(reach, BLOCK_ROWS) + 2 * BLOCK_ROWS
  const ring = allocate(capacity * width)
  const slotOf = (sample: number) => (sample - start) % capacity
  const rowOf = (sample: number): Address => ring + slotOf(sample) * width * 8
  let next = start
  return (first, count, out, stride) => {
    for (; next < first + count; next += BLOCK_ROWS)
      advance(next, Math.min(BLOCK_ROWS, end - next), rowOf(next), width)
    const beforeWrap = Math.min(count, capacity - slotOf(first))
    kernels().copyRows(rowOf(first), beforeWrap, width, out, stride)
    kernels().copyRows(ring, count - beforeWrap, width, out + beforeWrap * stride * 8, stride)
  }
}

/** Prepares to write the rows from sample `start` up to `end`, in order. What it allocates must last until then. */
export type RowSource = (start: number, end: number) => Responder

/** Answers from passes that `begin` at sample 0. The test section goes on from where training ended. */
export function passingThrough(width: number, begin: OpenPass): RowSource {
  let paused: { sample: number; open: OpenPass } | undefined
  return (start, end) => {
    const { sample, open } = paused && paused.sample <= start ? paused : { sample: 0, open: begin }
    paused = undefined
    const pass = open()
    if (sample < start && !pass.jumpTo?.(start)) {
      const unused = allocate(BLOCK_ROWS * width)
      for (let k = sample; k < start; k += BLOCK_ROWS)
        pass.advance(k, Math.min(BLOCK_ROWS, start - k), unused, width)
    }
    return (first, count, out, stride) => {
      pass.advance(first, count, out, stride)
      if (first + count === end) paused = { sample: end, open: pass.pause() }
    }
  }
}

/** These two turn one way of handing over rows into the other. */
export const holding =
  (width: number, source: RowSource): HeldRows =>
  (start, end) => {
    const [respond, block] = [source(start, end), allocate(BLOCK_ROWS * width)]
    return (first, count) => (respond(first, count, block, width), block)
  }

export const copying =
  (width: number, rows: HeldRows): RowSource =>
  (start, end) => {
    const [find, { copyRows }] = [rows(start, end), kernels()]
    return (first, count, out, stride) => copyRows(find(first, count), count, width, out, stride)
  }

export const withStateDelays =
  (width: number, source: RowSource): Reservoir['responder'] =>
  (start, end, reach) =>
    reach > 0 ? remembering(source(start, end), width, start, end, reach) : source(start, end)

export const streamed = (width: number, begin: OpenPass) =>
  withStateDelays(width, passingThrough(width, begin))
