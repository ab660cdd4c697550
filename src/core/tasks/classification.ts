// What all classification tasks share. The readout has a target for each class, and its largest output wins.
import { counting, highest, InputError, mean, squaredDeviations, squaredDistance, sum } from '../base'
import { namedMetric, type Quantity, singleMetric } from './metric'
import { ownScoring } from './scoring'
import { countedWithin } from './series'
import type { Confusion, Training } from './training'

const ACCURACY: Quantity = {
  id: 'accuracy',
  label: 'Share of test samples',
  category: 'Score',
  usualRange: [0, 1],
}

const scoring = ownScoring([
  namedMetric(ACCURACY, 'accuracy', 'Accuracy', 'Accuracy'),
  { ...namedMetric(ACCURACY, 'chance', 'Chance level', 'Chance'), role: 'level' },
  { ...namedMetric(ACCURACY, 'balancedAccuracy', 'Balanced accuracy', 'Balanced'), role: 'aside' },
  singleMetric('explained', 'Explained variance of the labels', { role: 'aside' }),
])

export const CLASSIFYING =
  'The readout had one target for each class, 1 or 0, and each test sample was given the class with the largest output. The chance level is the share of the commonest class in the test section.'

/** 1 where the class, numbered from 0, is that of the target. */
export const oneHot = (classes: Float64Array, count: number) =>
  counting(0, count - 1).map((own) => classes.map((value) => +(value === own)))

function classify({ series, test, predict }: Training) {
  const targets = series.targets.map((values) => countedWithin(values, test, series.omitted))
  const outputs = predict(test).map((values) => values.filter((_, k) => !series.omitted?.[test.first + k]))
  const error = sum(targets.map((values, c) => squaredDistance(values, outputs[c])))
  const variance = sum(targets.map(squaredDeviations))
  if (variance === 0) throw new InputError('The scored samples are all of one class. Lengthen their section.')
  if (!Number.isFinite(error))
    throw new InputError(
      'The outputs are not finite. Bring the gain, the coupling and the device nearer to 1.',
    )
  const classes = [...targets.keys()]
  const counts = classes.map(() => classes.map(() => 0))
  for (let k = 0; k < targets[0].length; k++)
    counts[targets.findIndex((values) => values[k] === 1)][highest(classes, (c) => outputs[c][k])]++
  return { counts, explained: 1 - error / variance }
}

/** The methods of a task whose classes have these names. */
export function classifying<T>(classesOf: (task: T) => string[]) {
  return {
    scoring: () => scoring,
    targetNames: classesOf,
    score(_: T, training: Training): number[] {
      const { counts, explained } = classify(training)
      const [right, sizes] = [counts.map((row, c) => row[c]), counts.map(sum)]
      const recalls = right.flatMap((count, c) => (sizes[c] > 0 ? count / sizes[c] : []))
      return [sum(right) / sum(sizes), Math.max(...sizes) / sum(sizes), mean(recalls), explained]
    },
    confusion: (task: T, training: Training): Confusion => ({
      classes: classesOf(task),
      counts: classify(training).counts,
    }),
  }
}
