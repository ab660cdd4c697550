import type { Address } from '../../base/kernels/runtime'
import type { Steppable } from '../../tasks/training'

/** Few enough rows to stay in the processor's cache. */
export const BLOCK_ROWS = 48

/** Writes the responses to `count` samples from `first`, at most a block, into rows that are `stride` values apart. */
export type Responder = (first: number, count: number, out: Address, stride: number) => void

/** Whatever turns a series into rows for the readout: one device, a network, a recording or a baseline. */
export interface Reservoir {
  /** Responses to one sample. */
  width: number
  /**
   * Prepares to answer for the samples from `first` up to `end`, block after block. A state delay may ask again for
   * those up to `reach` before a block. What it allocates must last until `end`.
   */
  responder(first: number, end: number, reach: number): Responder
  /** A recording has none, since it cannot be given other inputs. */
  start?: Steppable['start']
}
