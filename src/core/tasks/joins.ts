// Several recordings, each a list of columns, as one series.
import { lengthOf, refuse, runningSums, sectionsOf, type Split } from '../base'

export const lengthsOf = (recordings: Float64Array[][]) => recordings.map(([{ length }]) => length)

export function joinRecordings(recordings: Float64Array[][]): Float64Array[] {
  if (recordings.length === 1) return recordings[0]
  const starts = runningSums(Float64Array.from(lengthsOf(recordings)))
  return recordings[0].map((_, c) => {
    const joined = new Float64Array(starts[recordings.length])
    recordings.forEach((columns, r) => joined.set(columns[c], starts[r]))
    return joined
  })
}

/** Before a join, the target lies in the next recording. After it, the reservoir needs a buffer to forget the last. */
export function omitAroundJoins(lengths: number[], horizon: number, split: Split): Uint8Array {
  const omitted = new Uint8Array(lengthOf(split))
  for (const join of runningSums(Float64Array.from(lengths)).subarray(1, -1))
    omitted.fill(1, Math.max(0, join - horizon), join + split.buffer)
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
  return omitted
}
