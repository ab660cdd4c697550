// Several recordings as one series.
import { consecutiveSections, lengthOf, refuse, sectionsOf, type Split } from '../base'
import type { Series } from './series'

/** Before a join, the target lies in the next recording. After it, the reservoir needs a buffer to forget the last. */
export function keepApart(
  lengths: number[],
  horizon: number,
  split: Split,
): Pick<Series, 'omitted' | 'recordings'> {
  const omitted = new Uint8Array(lengthOf(split))
  const all = consecutiveSections(lengths)
  for (const { first } of all.slice(1)) omitted.fill(1, Math.max(0, first - horizon), first + split.buffer)
  if (
    sectionsOf(split).some(
      ({ first, count }) =>
        omitted.subarray(first, first + count).filter((isOmitted) => !isOmitted).length < 2,
    )
  )
    refuse(
      'split.buffer',
      `The recordings are too short. Each loses the buffer of ${split.buffer} samples and the horizon of ${horizon}, which leaves a section empty. Shorten those.`,
    )
  const recordings = all
    .filter(({ first }) => first < omitted.length)
    .map(({ first, count }) => ({ first, count: Math.min(count, omitted.length - first) }))
  return { omitted, recordings }
}
