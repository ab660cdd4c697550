import type { Switching } from '../../devices/device-kind'
import type { Section } from '../../tasks/series'
import { branchPatterns, type Drive } from '../drive'
import type { Address } from '../kernels/runtime'
import type { Products } from './products'

/** A section as `count` rows, each with one branch pattern per lag and the running sums before it. */
export interface PatternRows {
  count: number
  patternsByLag: Address[]
  prefix: Address
}

/** One row per sample, in time order. On a smooth series, neighbouring rows differ in few bits. */
export function rowsInTime(
  drive: Drive,
  switching: Switching,
  { first, count }: Section,
  lags: number[],
  { prefix }: Products,
): PatternRows {
  const reach = Math.max(...lags)
  const patterns = branchPatterns(drive, switching, first - reach, first + count)
  return { count, prefix, patternsByLag: lags.map((lag) => patterns + (reach - lag) * drive.words * 8) }
}
