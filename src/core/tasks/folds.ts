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

/**
 * Each part of the samples, beside the rest. A part is whole recordings, dealt in turn, if there are `fewest` of them.
 * Otherwise it is a block, and the rest lacks the samples within `guard` of it, which share inputs or targets with it.
 */
function cutInto(
  count: number,
  samples: number[],
  series: Series,
  { guard, fewest }: Record<'guard' | 'fewest', number>,
) {
  const recordings = byRecording(samples, series)
  if (recordings.length < fewest)
    return inBlocks(samples, count).map((part) => ({
      part,
      rest: samples.filter((sample) => sample < part[0] - guard || sample > part[part.length - 1] + guard),
    }))
  const parts = Math.min(count, recordings.length)
  return counting(0, parts - 1).map((place) => {
    const part = everyNth(recordings, parts, place)
    const taken = new Set(part)
    return { part, rest: samples.filter((sample) => !taken.has(sample)) }
  })
}

/** Fewer training samples than this would give a score that means nothing. */
const FEWEST_TRAINED = 10

/** Without `split.folds` there is one. */
export function dealFolds(split: Split, series: Series, guard: number): Fold[] {
  if (!split.folds) return [sectionsOf(split)]
  const samples = listSamples(trainedSection(split), series)
  const reason = series.recordings
    ? `each of the ${series.recordings.length} recordings stays whole (if they are really one, set task.recordings to "joined")`
    : `${guard} on each side of its block are left out`
  return cutInto(split.folds, samples, series, { guard, fewest: 2 }).map(({ part, rest }) => {
    if (part.length === 0 || rest.length < FEWEST_TRAINED)
      refuse(
        'split.folds',
        `A fold would train on ${rest.length} samples and test ${part.length}, since ${reason}. Shorten split.buffer, or use a longer series.`,
      )
    return [sectionWith(rest, series), sectionWith(part, series)]
  })
}

/** One part alone often favours a fit that fails on the next stretch of a slow series. */
const VALIDATION_PARTS = 5

/** Folds within the training samples, on which a setting can be chosen. */
export function validationFolds(train: Section, series: Series, guard: number): Fold[] {
  const samples = listSamples(train, series)
  // No score is taken from these, so a long guard may be shortened to leave something to fit.
  const edges = { guard: Math.min(guard, samples.length / VALIDATION_PARTS / 2), fewest: VALIDATION_PARTS }
  return cutInto(VALIDATION_PARTS, samples, series, edges).map(({ part, rest }) => [
    sectionWith(rest, series),
    sectionWith(part, series),
  ])
}

/** A fold that tests none of these samples. */
export function withoutTesting([train, test]: Fold, { first, count }: Section): Fold {
  return [train, { ...test, omitted: test.omitted?.slice().fill(1, first, first + count) }]
}
