import { unitOf } from '../../src/core/data/sheets/units'
import { extentOf } from '../../src/core/base'
import { play } from '../../src/core/devices/device-model'
import { buildModel } from '../../src/core/devices/registry'
import { exportedDrive, generateSeries } from '../../src/core/study/masking'
import { resolveStudy } from '../../src/core/study/resolve'
import { fillNormal } from '../../src/core/base/random'

/** A table as the reader would give it, without the cost of writing and reading a long one. */
export function tableFrom(columns) {
  const values = Object.values(columns).map((column) => Float64Array.from(column))
  const rows = values[0].length
  const details = values.map((column, c) => ({
    kind: 'number',
    extent: extentOf(column),
    unit: unitOf(Object.keys(columns)[c]),
    length: rows,
    markers: [],
    firstGap: null,
  }))
  const lines = new Uint32Array(rows).map((_, row) => row + 2)
  return {
    fileName: 'scope.csv',
    name: null,
    rows,
    columns: Object.keys(columns),
    values,
    details,
    lines,
    headerLine: 1,
    notes: [],
    doubts: [],
  }
}

export function driveOf(draft) {
  const study = resolveStudy(draft)
  return exportedDrive(study, generateSeries(study, {}))
}

export const paperResponse = (drive) =>
  play(buildModel(resolveStudy({ task: { kind: 'capacity' } }).device).start(), drive)

/**
 * Steps as an oscilloscope sees them: `early` rows of nothing, then `rate` rows a step on a clock that wanders by
 * `wander` rows, then `late` rows of nothing. `smoothing` is the share of each row that carries into the next.
 */
export function record(
  steps,
  { early = 0, rate = 1, late = 0, wander = 0, smoothing = 0, noise = 0, gain = 1, offset = 0 } = {},
  stream = 0,
) {
  const length = Math.round(steps.length * rate)
  const scatter = fillNormal(7, 0, stream, 0, noise, new Float64Array(early + length + late))
  let held = 0
  return scatter.map((error, at) => {
    const row = at - early + 0.5
    const step = Math.floor((row - wander * Math.sin((2 * Math.PI * row) / length)) / rate)
    held =
      smoothing * held +
      (1 - smoothing) * (row < 0 || row > length ? 0 : steps[Math.min(step, steps.length - 1)])
    return offset + gain * (held + error)
  })
}
