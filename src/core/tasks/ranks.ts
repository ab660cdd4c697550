import { z } from 'zod'
import { described, extentOf, integerSetting, lengthOf, numberBetween, sectionsOf } from '../base'
import { randomSeries } from '../base/random'
import { namedMetric, type Quantity } from './metric'
import { ownScoring } from './scoring'
import { defineTask } from './task-kind'
import type { Training } from './training'

export const RANK_THRESHOLD = 1e-3

const schema = z.strictObject({
  kind: z.literal('ranks'),
  streamLength: integerSetting(10, {
    label: 'Stream length',
    help: 'Samples in each stream of random inputs. The responses to its last one count.',
    min: 2,
    max: 1000,
  }),
  commonEnd: integerSetting(3, {
    label: 'Common end',
    help: 'For the generalisation rank, all streams end in the same so many samples.',
    min: 1,
    max: 999,
  }),
  threshold: described(numberBetween(1e-5, 0.5).default(RANK_THRESHOLD), {
    label: 'Threshold',
    help: 'Singular values count above this share of the largest. Keep it above the noise.',
    type: 'number',
  }),
})

const RANK: Quantity = { id: 'rank', label: 'Rank', category: 'Kind' }

const toShares = (singular: number[]) => singular.map((value) => value / extentOf(singular)[1]).reverse()

export const countRank = (singular: number[], threshold: number) =>
  toShares(singular).filter((share) => share > threshold).length

const findBoth = ({ train, test, findSingularValues }: Training) => [train, test].map(findSingularValues)

/** Both ranks come from one drive, so hardware has to answer only one waveform. */
export const ranks = defineTask({
  schema,
  label: 'Kernel and generalisation rank',
  help: 'How many directions the responses span: to unlike input streams, and to streams that end alike.',
  defaults: { 'split.train': 5000 },
  isUntrained: true,
  scoring: () =>
    ownScoring([
      namedMetric(RANK, 'rank:kernel', 'Kernel rank', 'Kernel'),
      {
        ...namedMetric(RANK, 'rank:generalisation', 'Generalisation rank', 'Generalisation'),
        isMoreBetter: false,
      },
    ]),
  describe: (_, { count, value }) => [
    `The input was a succession of streams, each of ${count('task.streamLength', 'sample')} drawn uniformly from $[−1, 1]$, with equally many in two sections. In the second, all streams ended in the same ${count('task.commonEnd', 'sample')}.`,
    `The kernel rank is that of the uncentred responses to the last sample of each stream in the first section, and the generalisation rank that in the second. A singular value counted if its share of the largest was above ${value('task.threshold')}.`,
  ],
  inputCount: () => 1,
  targetNames: () => ['u'],
  omitsSamples: () => true,
  generate({ streamLength, commonEnd }, split, seed) {
    const u = randomSeries(seed, lengthOf(split))
    const omitted = new Uint8Array(u.length).fill(1)
    const [train, test] = sectionsOf(split)
    const common = u.slice(test.first, test.first + commonEnd)
    for (let end = streamLength; end <= Math.min(train.count, test.count); end += streamLength) {
      omitted[train.first + end - 1] = omitted[test.first + end - 1] = 0
      u.set(common, test.first + end - commonEnd)
    }
    // Nothing is scored on the target, but a mask's tables need one.
    return { inputs: [u], targets: [u], omitted }
  },
  score: ({ threshold }, training) => findBoth(training).map((singular) => countRank(singular, threshold)),
  spectra({ threshold }, training) {
    const [kernel, generalisation] = findBoth(training).map(toShares)
    return { kernel, generalisation, threshold }
  },
  findProblems: ({ task: { streamLength, commonEnd }, split, search }) =>
    [
      commonEnd >= streamLength && {
        path: 'task.commonEnd',
        message: `The streams would all be the same. Use less than their length, ${streamLength}.`,
      },
      Math.min(split.train, split.test) < 2 * streamLength && {
        path: 'task.streamLength',
        message: 'A section must hold two streams at least. Shorten them, or lengthen the sections.',
      },
      search.pick !== 'nothing' && {
        path: 'search.pick',
        message: 'A rank trains nothing, so there is nothing to validate. Remove the search.',
      },
    ].filter((problem) => problem !== false),
})
