// How a series is cut into the sections that train and test a readout.

/** Lengths in samples. The buffer is the washout before each section. */
export interface Split {
  buffer: number
  train: number
  test: number
}

export interface Section {
  first: number
  count: number
}

export function lengthOf({ buffer, train, test }: Split): number {
  return 2 * buffer + train + test
}

/** Sections run from sample 0: buffer, train, buffer, test. */
export function sectionsOf({ buffer, train, test }: Split): [train: Section, test: Section] {
  return [
    { first: buffer, count: train },
    { first: 2 * buffer + train, count: test },
  ]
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
