import { joinTables } from '../../src/core/data/file-settings'
import { fitMeasured } from '../../src/core/fitting/measured-device'
import { replayTable } from '../../src/core/fitting/replay'
import { parseStudy } from '../../src/core/study/parse'
import { tableOf } from '../core/run-study'
import { uniform } from './synthetic'

/** Each file is given by its columns. */
export function fitFiles(files, settings = {}) {
  const table = joinTables(files.map((columns) => [tableOf(columns)]))
  const result = fitMeasured({ model: 'auto', drive: 'v', response: 'i', ...settings }, table)
  const device = { kind: 'measured', ...result.settings }
  return {
    ...result,
    table,
    device,
    errors: Object.fromEntries(result.trials.map(({ model, error }) => [model.id, error])),
    codes: result.findings.map(({ code }) => code),
    /** The NRMSE on a file that the fit did not see. */
    errorOn: (columns) =>
      replayTable(parseStudy({ task: { kind: 'capacity' }, device }).device, tableOf(columns), {}).error,
  }
}

export function randomSteps(count, seed = 1) {
  const draw = uniform(seed)
  return Float64Array.from({ length: count }, () => 2 * draw() - 1)
}

export const timesOf = (drive, rowDuration) => drive.map((_, k) => k * rowDuration)
