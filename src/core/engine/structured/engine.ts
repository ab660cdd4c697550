import type { Switching } from '../../devices/device-kind'
import { driveOf, type Masking } from '../drive'
import { allocate, kernels, withScratch } from '../kernels/runtime'
import { triangle, triangleEntries } from '../triangle'
import type { Workload } from '../workload'
import { solveCells, type CellFamily } from './cells'
import { findChannels } from './channels'
import { featuresOf } from './features'
import { rowsByInterval, sortInput, type SortedInput } from './intervals'
import { basisOf, momentsOf } from './moments'
import { rowsBySample } from './pattern-rows'
import { productsOf, type Products } from './products'

const sharedByMasks = new WeakMap<Workload, { products: Products; sorted?: SortedInput }[]>()

function sharedOf(workload: Workload) {
  const { series, lags, sections } = workload
  const isScalar = series.inputs.length === 1 && lags.length === 1
  const shared =
    sharedByMasks.get(workload) ??
    sections.map((section) => ({
      products: productsOf(workload, section),
      sorted: isScalar ? sortInput(series.inputs[0], section) : undefined,
    }))
  sharedByMasks.set(workload, shared)
  return shared
}

/**
 * The structured engine (docs/engine.md): straight branches, one mask, and one pass over the data for all cells.
 * Gives each cell's NMSE per target, or nothing for a cell that needs the direct engine's greater care.
 */
export function fitByStructure(
  workload: Workload,
  masking: Masking,
  switching: Switching,
  family: CellFamily,
  nmseFloor: number,
): (number[] | undefined)[] {
  const { sections, lags, testSquares } = workload
  const shared = sharedOf(workload)
  return withScratch(() => {
    const drive = driveOf(workload, masking)
    const rows = shared.map(({ products, sorted }, s) =>
      sorted && switching.thresholdNoise === 0
        ? rowsByInterval(drive, switching, sections[s], sorted, products)
        : rowsBySample(drive, switching, sections[s], lags, products),
    )
    const channels = findChannels(drive, rows)
    const basis = basisOf(channels, drive.inputCount, shared[0].products.variables)
    const features = featuresOf(drive, channels, basis, testSquares.length, family.parts)
    const size = basis.channelOf.length
    const parts = family.parts.length
    const entries = triangleEntries(features.rows)
    const tables = shared.map(({ products }, s) => {
      const out = allocate(triangle(parts) * entries)
      withScratch(() => {
        const moments = momentsOf(drive, channels, basis, rows[s], products)
        const { signals, coefficients, span } = features
        kernels().projectMoments(
          moments,
          size,
          signals,
          coefficients,
          features.rows,
          span,
          parts,
          out,
          entries,
          allocate(size),
        )
      })
      return out
    })
    return solveCells(family, features, tables, testSquares, nmseFloor)
  })
}
