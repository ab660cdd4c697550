// Which samples train a readout and which test it, in cross-validation and in a choice of the ridge.
import { counting, type Fold, refuse, type Section, sectionsOf, type Split, trainedSection } from '../base'
import type { Series } from './series'

/** The numbers of a section's samples that count. */
export function listSamples({ first, count, omitted }: Section, series: Series): number[] {
  const skipped = omitted ?? series.omitted
  return counting(first, first + count - 1).filter((sample) => !skipped?.[sample])
}

/** `samples` rise. */
function sectionWith(samples: number[], { inputs: [{ length }] }: Series): Section {
  const omitted = new Uint8Array(length).fill(1)
  for (const sample of samples) omitted[sample] = 0
  const first = samples.at(0) ?? 0
  return { first, count: (samples.at(-1) ?? first - 1) + 1 - first, omitted }
}

/** The samples of each recording that has any of them. */
export function byRecording(
  samples: number[],
  { recordings = [], inputs: [{ length }] }: Series,
): number[][] {
  const owners = new Int32Array(length)
  recordings.forEach(({ first, count }, r) => owners.fill(r, first, first + count))
  const groups = recordings.map((): number[] => [])
  for (const sample of samples) groups.at(owners[sample])?.push(sample)
  return groups.filter((own) => own.length > 0)
}

export const inBlocks = (samples: number[], count: number) =>
  counting(0, count - 1).map((b) =>
    samples.slice(Math.round((b * samples.length) / count), Math.round(((b + 1) * samples.length) / count)),
  )

const everyNth = (groups: number[][], count: number, place: number) =>
  groups
    .filter((_, r) => r % count === place)
    .flat()
    .sort((a, b) => a - b)

function without(samples: number[], others: number[]): number[] {
  const unwanted = new Set(others)
  return samples.filter((sample) => !unwanted.has(sample))
}

/** Fewer training samples than this would give a score that means nothing. */
const FEWEST_TRAINED = 10

/**
 * Each fold tests whole recordings, dealt in turn, or else one block of the series. No sample within `guard` of that
 * block is trained on, since it would share inputs or targets with the test. Without `split.folds` there is one.
 */
export function dealFolds(split: Split, series: Series, guard: number): Fold[] {
  if (!split.folds) return [sectionsOf(split)]
  const samples = listSamples(trainedSection(split), series)
  const recordings = byRecording(samples, series)
  const isByRecording = recordings.length > 1
  const count = Math.min(split.folds, isByRecording ? recordings.length : Infinity)
  const tests = isByRecording
    ? counting(0, count - 1).map((fold) => everyNth(recordings, count, fold))
    : inBlocks(samples, count)
  return tests.map((test) => {
    const train = isByRecording
      ? without(samples, test)
      : samples.filter((sample) => sample < test[0] - guard || sample > test[test.length - 1] + guard)
    if (test.length === 0 || train.length < FEWEST_TRAINED)
      refuse(
        'split.folds',
        `A fold would train on ${train.length} samples and test ${test.length}${isByRecording ? '' : `, since ${guard} on each side of its block are left out`}. Shorten split.buffer, or use a longer series.`,
      )
    return [sectionWith(train, series), sectionWith(test, series)]
  })
}

/** A fifth of the training samples is held out. */
const VALIDATION_PARTS = 5

/** The training samples, cut into those that are fitted and those that judge the fit: whole recordings, or the last. */
export function holdOutValidation(train: Section, series: Series, guard: number): Fold {
  const samples = listSamples(train, series)
  const recordings = byRecording(samples, series)
  const isByRecording = recordings.length >= VALIDATION_PARTS
  const held = isByRecording
    ? everyNth(recordings, VALIDATION_PARTS, VALIDATION_PARTS - 1)
    : samples.slice(-Math.ceil(samples.length / VALIDATION_PARTS))
  const fitted = isByRecording
    ? without(samples, held)
    : samples.filter((sample) => sample < held[0] - Math.min(guard, held.length))
  return [sectionWith(fitted, series), sectionWith(held, series)]
}

/** A fold that tests none of these samples. */
export function withoutTesting([train, test]: Fold, { first, count }: Section): Fold {
  return [train, { ...test, omitted: test.omitted?.slice().fill(1, first, first + count) }]
}
