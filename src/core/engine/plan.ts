import { lengthOf } from '../base'
import { buildModel } from '../devices/registry'
import type { Study } from '../study/schema'
import { choosesRidge, hasRange } from '../study/score-columns'
import { widthOf } from '../study/shape'
import { studyAt, valuesAt } from '../study/sweep'
import { usesStructuredEngine } from './choose-engine'
import { needsOutputs } from './held-out'
import { countFitting } from './reservoirs/kept-rows'
import type { ScoreTable } from './score-table'

/** What a worker is sent: train each of these masks at each of these sweep points, which are one group. */
export interface WorkUnit {
  points: number[]
  realisations: number[]
}

/** Settings that leave the branch patterns as they are, so that their points can share one pass over the data. */
const SHARING = new Set(['device.a1', 'device.b1', 'device.a2', 'device.b2', 'readout.ridge'])

/** Long enough to hide the cost of a message, and short enough to share out evenly and to cancel. */
const UNIT_MILLISECONDS = 40

/** The time to train one mask at a group of this many points, within a factor of a few. `substeps` are those of a mask step. */
export function roughMillisecondsPerMask(study: Study, points: number, substeps?: number): number {
  const { readout, split, baselines, measures } = study
  const features = widthOf(study) * (1 + readout.stateDelays.length)
  const solves = points * (0.005 + features ** 3 * 3e-8)
  const model = buildModel(study.device)
  const simulation = substeps ? substeps * model!.substeps!.findCost() : (model?.stepNanoseconds ?? 1)
  // A nanosecond for each value of the state matrix, in milliseconds.
  const pass = (split.train + split.test) * features * 1e-6
  const directPass = pass * (simulation + features / 50)
  const isStructured = usesStructuredEngine(new Array<Study>(points).fill(study))
  const extras =
    baselines.filter((name) => name === 'esn').length +
    (baselines.includes('no-hysteresis') ? points / 2 : 0) +
    (hasRange(study) ? (points * (1 + (model?.measurement?.rivals.length ?? 0))) / 2 : 0) +
    measures.filter((name) => name === 'effectiveRank' || name === 'kernelRank').length * points
  // Each point, fold and choice of the ridge then takes a pass of its own.
  const repeats = needsOutputs(study) ? points * (split.folds ?? 1) * (choosesRidge(study) ? 6 : 1) : 1
  return solves + repeats * (isStructured ? pass : directPass) + 2 * extras * directPass
}

export function groupPoints({ axes, points }: ScoreTable): number[][] {
  const groups = new Map<string, number[]>()
  for (let point = 0; point < points; point++) {
    const key = valuesAt(axes, point)
      .filter((_, a) => !SHARING.has(axes[a].parameter))
      .join()
    const group = groups.get(key)
    if (group) group.push(point)
    else groups.set(key, [point])
  }
  return [...groups.values()]
}

/** The masks that go through all groups together: no more than a worker can keep the read-out noise of. */
function countMasksInHand(study: Study, groups: number): number {
  const isShared = groups > 1 && study.readout.noise > 0
  return (isShared && countFitting(lengthOf(study.split), widthOf(study))) || Infinity
}

/**
 * The work still missing. One mask at every point comes first and then ever more, so the whole picture appears
 * early and sharpens. A unit always holds its whole group, so resuming cannot change a rounding.
 */
export function* planUnits(table: ScoreTable): Generator<WorkUnit> {
  const groups = groupPoints(table)
  const most = groups.reduce((count, [point]) => Math.max(count, table.realisationsAt(point)), 0)
  const inHand = countMasksInHand(table.study, groups.length)
  for (let start = 0, end = 1; start < most; start = end, end += Math.min(end, inHand))
    for (const points of groups) {
      const missing = []
      for (let r = start; r < Math.min(end, table.realisationsAt(points[0])); r++)
        if (points.some((point) => !table.has(point, r))) missing.push(r)
      if (missing.length === 0) continue
      const cost = roughMillisecondsPerMask(studyAt(table.study, table.axes, points[0]), points.length)
      const size = Math.ceil(UNIT_MILLISECONDS / cost)
      for (let at = 0; at < missing.length; at += size)
        yield { points, realisations: missing.slice(at, at + size) }
    }
}
