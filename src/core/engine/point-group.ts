import { groupBy } from '../base'
import { buildModel } from '../devices/registry'
import type { Masking } from '../study/masking'
import type { Study } from '../study/schema'
import { scoringOf } from '../tasks/registry'
import { usesStructuredEngine } from './choose-engine'
import { type Fit, fitDirectly } from './direct'
import { prepareReservoir } from './reservoirs/build-reservoir'
import type { Reservoir } from './reservoirs/reservoir'
import { straightDeviceOf, straightReservoir } from './reservoirs/straight'
import { fitByStructure } from './structured/engine'
import { parameterisePoints } from './structured/solve-points'
import type { Workload } from './workload'

type GroupFitter = (workload: Workload, masking: Masking) => Fit[]

/** Points that differ only in their ridge, and so share one Gram matrix. */
interface SameDevice {
  members: number[]
  build(workload: Workload, masking: Masking): Reservoir
}

function groupByDevice(points: Study[]): SameDevice[] {
  return groupBy([...points.keys()], (p) => JSON.stringify(buildModel(points[p].device)?.lines)).map(
    (members) => {
      const study = points[members[0]]
      const straight = straightDeviceOf(study)
      if (straight)
        return { members, build: (workload, masking) => straightReservoir(workload, masking, straight) }
      const build = prepareReservoir(study)
      return { members, build: (workload, { realisation }) => build(workload, realisation) }
    },
  )
}

/** Prepares to fit, one mask at a time, points that differ only in their lines and ridge. */
export function groupFitter(points: Study[]): GroupFitter {
  let devices: SameDevice[] | undefined
  function completeDirectly(workload: Workload, masking: Masking, fits: (Fit | undefined)[] = []): Fit[] {
    if (points.every((_, p) => fits[p])) return fits as Fit[]
    for (const { members, build } of (devices ??= groupByDevice(points))) {
      const missing = members.filter((p) => !fits[p])
      if (missing.length === 0) continue
      const ridges = missing.map((p) => points[p].readout.ridge)
      fitDirectly(workload, build(workload, masking), ridges).forEach((fit, i) => (fits[missing[i]] = fit))
    }
    return fits as Fit[]
  }
  if (!usesStructuredEngine(points)) return completeDirectly

  const linePoints = points.map((study) => ({ ...straightDeviceOf(study)!, ridge: study.readout.ridge }))
  const family = parameterisePoints(linePoints)
  const { nmseFloor } = scoringOf(points[0].task)
  return (workload, masking) => {
    const errors = fitByStructure(workload, masking, linePoints[0], family, nmseFloor)
    return completeDirectly(
      workload,
      masking,
      errors.map((nmse) => nmse && { nmse, usedSvd: false }),
    )
  }
}
