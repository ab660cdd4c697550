// What all classification tasks share. The readout has a target for each class, and its largest output wins.
import {
  counting,
  Divergence,
  highest,
  InputError,
  joinArrays,
  mean,
  squaredDeviations,
  squaredDistance,
  sum,
} from '../base'
import type { Block, Judge } from './judging'
import { namedMetric, type Quantity, singleMetric } from './metric'
import { ownScoring } from './scoring'
import type { Confusion } from './training'

const [ofSamples, ofRecordings] = ['samples', 'recordings'].map((decided) => {
  const share: Quantity = {
    id: 'accuracy',
    label: `Share of test ${decided}`,
    category: 'Score',
    usualRange: [0, 1],
  }
  return ownScoring([
    namedMetric(share, 'accuracy', 'Accuracy', 'Accuracy'),
    { ...namedMetric(share, 'chance', 'Chance level', 'Chance'), role: 'level' },
    { ...namedMetric(share, 'balancedAccuracy', 'Balanced accuracy', 'Balanced'), role: 'aside' },
    singleMetric('explained', 'Explained variance of the labels', { role: 'aside' }),
  ])
})

export const CLASSIFYING =
  'The readout had one target for each class, 1 or 0, and each test sample was given the class with the largest output. The chance level is the share of the commonest class among the test samples.'
export const CLASSIFYING_RECORDINGS =
  'The readout had one target for each class, 1 or 0. Its outputs were averaged over each test recording, which was given the class with the largest mean. The accuracy is a share of those recordings, and the chance level is that of their commonest class.'

/** 1 where the class, numbered from 0, is that of the target. */
export const oneHot = (classes: Float64Array, count: number) =>
  counting(0, count - 1).map((own) => classes.map((value) => +(value === own)))

/** One sample that stands for a whole recording. */
function averaged({ targets, outputs }: Block): Block {
  const meansOf = (columns: Float64Array[]) => columns.map((values) => Float64Array.of(mean(values)))
  return { targets: meansOf(targets), outputs: meansOf(outputs) }
}

function classify(blocks: Block[]) {
  const [targets, outputs] = (['targets', 'outputs'] as const).map((key) =>
    blocks[0][key].map((_, c) => joinArrays(blocks.map((block) => block[key][c]))),
  )
  const error = sum(targets.map((values, c) => squaredDistance(values, outputs[c])))
  const variance = sum(targets.map(squaredDeviations))
  if (variance === 0) throw new InputError('The scored samples are all of one class. Lengthen their section.')
  if (!Number.isFinite(error))
    throw new Divergence(
      'The outputs are not finite. Bring the gain, the coupling and the device nearer to 1.',
    )
  const classes = [...targets.keys()]
  const counts = classes.map(() => classes.map(() => 0))
  for (let k = 0; k < targets[0].length; k++)
    counts[targets.findIndex((values) => values[k] === 1)][highest(classes, (c) => outputs[c][k])]++
  return { counts, explained: 1 - error / variance }
}

/** The methods of a task whose classes have these names. */
export function classifying<T>(
  classesOf: (task: T) => string[],
  decidesByRecording: (task: T) => boolean = () => false,
) {
  const decided = (task: T, blocks: Block[]) => (decidesByRecording(task) ? blocks.map(averaged) : blocks)
  return {
    scoring: (task: T) => (decidesByRecording(task) ? ofRecordings : ofSamples),
    targetNames: classesOf,
    decidesByRecording,
    judge(task: T, blocks: Block[]): Judge {
      const own = decided(task, blocks)
      return (picks) => {
        const { counts, explained } = classify(picks.map((b) => own[b]))
        const [right, sizes] = [counts.map((row, c) => row[c]), counts.map(sum)]
        const recalls = right.flatMap((count, c) => (sizes[c] > 0 ? count / sizes[c] : []))
        return [sum(right) / sum(sizes), Math.max(...sizes) / sum(sizes), mean(recalls), explained]
      }
    },
    confusion: (task: T, blocks: Block[]): Confusion => ({
      classes: classesOf(task),
      counts: classify(decided(task, blocks)).counts,
    }),
  }
}
