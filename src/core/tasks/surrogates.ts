// Shuffled targets, which no reservoir can compute. Their scores show how much capacity chance alone gives.
import { mean, sectionsOf, type Split, squaredDeviations, trainedSection, within } from '../base'
import { shuffled } from '../base/random'

const THRESHOLD_DEVIATIONS = 4

/** Each section is shuffled on its own, so that no test value reaches the training. With folds they are one. */
export function shuffleTarget(
  target: Float64Array,
  split: Split,
  seed: number,
  number: number,
): Float64Array {
  const copy = target.slice()
  const sections = split.folds ? [trainedSection(split)] : sectionsOf(split)
  sections.forEach((section, s) =>
    copy.set(shuffled(within(target, section), seed, 2 * number + s), section.first),
  )
  return copy
}

/** The capacity that a target must pass to count in a sum, from the errors of the surrogates. */
export function chanceThreshold(surrogateNmse: number[]): number {
  const chance = surrogateNmse.map((error) => 1 - error)
  const deviation = Math.sqrt(squaredDeviations(chance) / (chance.length - 1))
  return Math.max(0, mean(chance) + THRESHOLD_DEVIATIONS * deviation)
}

/** `surrogates` is their number in words. */
export const describeChance = (surrogates: string) =>
  `A capacity was added to a sum only if it was positive and lay four standard deviations above the mean of ${surrogates}.`
