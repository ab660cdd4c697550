import { deviceKindOf } from '../devices/registry'
import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'
import { usesStructuredEngine } from './choose-engine'
import { fitDirectly, type Fit } from './direct'
import type { Masking } from './drive'
import { drivenDevice } from './masking'
import { familyOf } from './structured/cells'
import { fitByStructure } from './structured/engine'
import type { Workload } from './workload'

export type GroupFitter = (workload: Workload, masking: Masking) => Fit[]

/** Fits the points that have no fit yet. Those that differ only in their ridge share one Gram matrix. */
function completeDirectly(
  points: Study[],
  fits: (Fit | undefined)[],
  workload: Workload,
  masking: Masking,
): Fit[] {
  const byDevice = new Map<string, number[]>()
  points.forEach(({ device }, p) => {
    if (fits[p]) return
    const key = JSON.stringify(device)
    byDevice.set(key, [...(byDevice.get(key) ?? []), p])
  })
  for (const members of byDevice.values()) {
    const ridges = members.map((p) => points[p].readout.ridge)
    fitDirectly(workload, masking, points[members[0]].device, ridges).forEach(
      (fit, i) => (fits[members[i]] = fit),
    )
  }
  return fits as Fit[]
}

/** Prepares to fit, one mask at a time, points that differ only in their lines and ridge. */
export function groupFitter(studies: Study[]): GroupFitter {
  const points = studies.map((study) => ({ ...study, device: drivenDevice(study) }))
  const [{ task }] = points
  const cells = points.flatMap(({ device, readout }) => {
    const linear = deviceKindOf(device).linear?.(device)
    return linear ? [{ ...linear, ridge: readout.ridge }] : []
  })
  if (!usesStructuredEngine(points))
    return (workload, masking) => completeDirectly(points, [], workload, masking)
  const family = familyOf(cells)
  return (workload, masking) => {
    const errors = fitByStructure(workload, masking, cells[0], family, taskKindOf(task).scoring.nmseFloor)
    return completeDirectly(
      points,
      errors.map((nmse) => nmse && { nmse, usedSvd: false }),
      workload,
      masking,
    )
  }
}
