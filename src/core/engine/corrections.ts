// A stored score can be held against a new one only if both come from the same rules.
import { counting } from '../base'
import type { Study } from '../study/schema'
import { scoringOf } from '../tasks/registry'
import { Evaluator } from './evaluator'
import { groupPoints } from './plan'
import { ScoreTable } from './score-table'
import { SeriesCache } from './series-cache'

/** Goes up with any change to a score, if only in its last digits. A run that records none is of engine 1. */
export const ENGINE_VERSION = 3

interface Correction {
  /** The first engine that has it. */
  engine: number
  affects(study: Study): boolean
  /** What was wrong before. */
  fault: string
}

const corrections: Correction[] = [
  {
    engine: 2,
    affects: ({ task }) => scoringOf(task).headline.id === 'MCsum',
    fault: 'MCsum counted capacities at the level of chance, negative ones too',
  },
  {
    engine: 2,
    affects: ({ baselines, input }) => baselines.includes('nvar') && input.delays.length > 0,
    fault: 'the NVAR baseline repeated its features where inputs are delayed',
  },
]

/** What an earlier engine got wrong in this study. */
export function faultsOfEngine(engine: number, study: Study): string[] {
  return corrections
    .filter((entry) => entry.engine > engine && entry.affects(study))
    .map(({ fault }) => fault)
}

const GROUPS_REPEATED = 3

/** Whether a few of the stored trainings, from across the sweep, come out the same to the last bit here. */
export function repeatsStoredScores(stored: ScoreTable, series: SeriesCache): boolean {
  const begun = groupPoints(stored).filter(([point]) => stored.finishedAt(point).length > 0)
  const places = counting(0, GROUPS_REPEATED - 1).map((i) =>
    Math.round((i * (begun.length - 1)) / (GROUPS_REPEATED - 1)),
  )
  const evaluator = new Evaluator(stored.study, series)
  return begun
    .filter((_, place) => places.includes(place))
    .every((points) =>
      stored.holds(evaluator.evaluate({ points, realisations: stored.finishedAt(points[0]).slice(0, 1) })),
    )
}
