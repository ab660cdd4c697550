import type { Masking } from '../study/masking'
import type { Study } from '../study/schema'
import { scoringOf } from '../tasks/registry'
import { usesStructuredEngine } from './choose-engine'
import { type Fit, fitDirectly } from './direct'
import { buildReservoir } from './reservoirs/build-reservoir'
import type { Reservoir } from './reservoirs/reservoir'
import { straightDeviceOf, straightReservoir } from './reservoirs/straight'
import { fitByStructure } from './structured/engine'
import { parameterisePoints } from './structured/solve-points'
import type { Workload } from './workload'

type GroupFitter = (workload: Workload, masking: Masking) => Fit[]

/** Fits the points that have no fit yet. Those that differ only in their ridge share one Gram matrix. */
function completeDirectly(
  points: Study[],
  fits: (Fit | undefined)[],
  workload: Workload,
  masking: Masking,
  build = buildReservoir,
): Fit[] {
  const byDevice = new Map<string, number[]>()
  points.forEach(({ device }, p) => {
    if (fits[p]) return
    const key = JSON.stringify(device)
    byDevice.set(key, [...(byDevice.get(key) ?? []), p])
  })
  for (const members of byDevice.values()) {
    const study = points[members[0]]
    const straight = straightDeviceOf(study)
    const reservoir = straight
      ? straightReservoir(workload, masking, straight)
      : build(study, workload, masking.realisation)
    const ridges = members.map((p) => points[p].readout.ridge)
    fitDirectly(workload, reservoir, ridges).forEach((fit, i) => (fits[members[i]] = fit))
  }
  return fits as Fit[]
}

/** A search trains each mask twice, on other sections. Only a converter makes the responses depend on those. */
function reusingResponses({ search, readout }: Study): typeof buildReservoir {
  if (search.pick === 'nothing' || readout.bits > 0) return buildReservoir
  let last: { key: unknown[]; reservoir: Reservoir } | undefined
  return (study, workload, realisation) => {
    const key = [study, workload.series, realisation]
    if (!last?.key.every((part, i) => part === key[i]))
      last = { key, reservoir: buildReservoir(study, workload, realisation) }
    return last.reservoir
  }
}

/** Prepares to fit, one mask at a time, points that differ only in their lines and ridge. */
export function groupFitter(points: Study[]): GroupFitter {
  if (!usesStructuredEngine(points)) {
    const build = reusingResponses(points[0])
    return (workload, masking) => completeDirectly(points, [], workload, masking, build)
  }
  const linePoints = points.map((study) => ({ ...straightDeviceOf(study)!, ridge: study.readout.ridge }))
  const family = parameterisePoints(linePoints)
  const { nmseFloor } = scoringOf(points[0].task)
  return (workload, masking) => {
    const errors = fitByStructure(workload, masking, linePoints[0], family, nmseFloor)
    return completeDirectly(
      points,
      errors.map((nmse) => nmse && { nmse, usedSvd: false }),
      workload,
      masking,
    )
  }
}
