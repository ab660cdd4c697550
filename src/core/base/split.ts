// How a series is cut into the sections that train and test a readout.

/** Lengths in samples. The buffer is the washout before each section. */
export interface Split {
  buffer: number
  train: number
  test: number
  /** Between training and the test, if that is not the buffer. */
  gap?: number
  /** With these, all samples after the first buffer take turns as the test, and the sections only set the length. */
  folds?: number
}

export interface Section {
  first: number
  count: number
  /** Of a fold: 1 for each sample of the whole series that does not count in this section. */
  omitted?: Uint8Array
}

/** The samples that train a readout, and those that test it. */
export type Fold = [train: Section, test: Section]

export const gapOf = ({ buffer, gap }: Split) => gap ?? buffer

export function lengthOf(split: Split): number {
  return split.buffer + split.train + gapOf(split) + split.test
}

/** Sections run from sample 0: buffer, train, gap, test. */
export function sectionsOf(split: Split): Fold {
  const { buffer, train, test } = split
  return [
    { first: buffer, count: train },
    { first: buffer + train + gapOf(split), count: test },
  ]
}

/** The samples that some readout is trained on. */
export function trainedSection(split: Split): Section {
  return { first: split.buffer, count: split.folds ? lengthOf(split) - split.buffer : split.train }
}

/** The training section, cut into a part that is fitted and its end, which is held out. */
export function validationSections(
  { buffer, train }: Split,
  share: number,
): [fitted: Section, held: Section] {
  const held = Math.round(train * share)
  return [
    { first: buffer, count: train - held },
    { first: buffer + train - held, count: held },
  ]
}

export function within(values: Float64Array, { first, count }: Section): Float64Array {
  return values.subarray(first, first + count)
}

/** The values of a section's samples that count. `omitted` is the series' own, which a fold's includes. */
export function countedWithin(values: Float64Array, section: Section, omitted?: Uint8Array): Float64Array {
  const [all, skipped] = [within(values, section), section.omitted ?? omitted]
  if (!skipped) return all
  // A typed array's own filter takes ten times as long.
  const counted = new Float64Array(all.length)
  let count = 0
  for (let k = 0; k < all.length; k++) if (!skipped[section.first + k]) counted[count++] = all[k]
  return counted.subarray(0, count)
}

/** Sections of these lengths, one after the other from sample 0. */
export function consecutiveSections(counts: number[]): Section[] {
  let end = 0
  return counts.map((count) => ({ first: (end += count) - count, count }))
}
