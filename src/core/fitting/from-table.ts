import { InputError, refuse, squaredDeviations, sum } from '../base'
import { namesOf } from '../data/file-settings'
import { columnIndex, type DataTable, usedColumns } from '../data/table'
import { isNamedAsTime, signalColumns } from '../data/time-columns'
import type { MeasuredDevice } from '../devices/measured'
import { corrected } from './corrections'
import { fitLoop, type LoopOptions } from './fit'
import type { LoopFit } from './loop-fit'
import { replayError } from './loop-model'
import { findSweeps } from './sweeps'

export type LoopSettings = LoopOptions &
  Pick<MeasuredDevice, 'import' | 'drive' | 'response' | 'driveUnit' | 'correction1' | 'correction2'>

const EVEN_ENOUGH = 0.01
/** A form fits its table again at each keystroke: with the thresholds left open, and with those that it found. */
const KEPT_FITS = 2
const recentFits = new WeakMap<DataTable, { key: string; drive: Float64Array; fit: LoopFit }[]>()

function isSwept(values: Float64Array): boolean {
  try {
    return findSweeps(values.filter(Number.isFinite)).length > 0
  } catch {
    return false
  }
}

/** How much the sizes of the steps differ: near 0 for a ramp, and large for a response with jumps and noise. */
function unevenness(values: Float64Array): number {
  const steps = values
    .subarray(1)
    .map((value, i) => Math.abs(value - values[i]))
    .filter((step) => step > 0)
  return Math.sqrt(squaredDeviations(steps) * steps.length) / sum(steps)
}

/** The first column that is swept up and down, unless a later one moves in far more even steps. */
function likeliestDrive(table: DataTable, names: string[]): string | undefined {
  const swept = names
    .map((name) => ({ name, values: table.values[table.columns.indexOf(name)] }))
    .filter(({ values }) => isSwept(values))
    .map(({ name, values }) => ({ name, uneven: unevenness(values) }))
  return (swept.find(({ uneven }) => uneven + EVEN_ENOUGH < swept[0].uneven / 2) ?? swept.at(0))?.name
}

/** The drive and the response. By default the response is the next column that holds neither time nor a count. */
function chooseColumns({ drive, response }: LoopSettings, table: DataTable): string[] {
  const candidates = signalColumns(table).filter((name) => !isNamedAsTime(name))
  const swept =
    drive ??
    likeliestDrive(
      table,
      candidates.filter((name) => name !== response),
    ) ??
    candidates[0]
  if (swept === undefined)
    refuse('device.drive', 'No column looks like a drive. Choose the one that was swept.')
  const at = columnIndex(table, swept, 'device.drive')
  const others = candidates.filter((name) => name !== table.columns[at])
  const answer = response ?? others.find((name) => table.columns.indexOf(name) > at) ?? others[0]
  if (answer === undefined)
    refuse(
      'device.response',
      'A loop needs a second column of numbers, with the response. Check the import settings.',
    )
  return namesOf(table, [swept, answer], 'device.response')
}

function unitOf(table: DataTable, name: string): string | undefined {
  return table.details[table.columns.indexOf(name)].unit ?? /[([]([^()[\]]{1,12})[)\]]$/.exec(name)?.[1]
}

function fitColumns(settings: LoopSettings, table: DataTable, names: string[]) {
  const { magnitude, thresholdLow, thresholdHigh, import: importing } = settings
  const key = JSON.stringify([names, magnitude, thresholdLow, thresholdHigh, importing])
  const recent = recentFits.get(table) ?? []
  const known = recent.find((entry) => entry.key === key)
  if (known) return known
  const [drive, response] = usedColumns(table, names, importing?.gaps, 'device.file')
  try {
    const made = { key, drive, fit: fitLoop(drive, response, { magnitude, thresholdLow, thresholdHigh }) }
    recentFits.set(table, [made, ...recent].slice(0, KEPT_FITS))
    return made
  } catch (error) {
    if (error instanceof InputError) refuse('device.drive', error.message)
    throw error
  }
}

/** Fits two columns of a table. Gives the `settings` of the fitted device, and its error with the user's corrections. */
export function fitMeasuredLoop(chosen: LoopSettings, table: DataTable) {
  const names = chooseColumns(chosen, table)
  const { drive, fit } = fitColumns(chosen, table, names)
  const settings = {
    drive: names[0],
    response: names[1],
    driveUnit: chosen.driveUnit ?? unitOf(table, names[0]),
    magnitude: fit.magnitude,
    thresholdLow: fit.thresholdLow,
    thresholdHigh: fit.thresholdHigh,
    branch1: corrected(fit.branch1, fit.driveRange, chosen.correction1),
    branch2: corrected(fit.branch2, fit.driveRange, chosen.correction2),
  }
  function fitError(): number {
    const outliers = new Set(fit.outliers)
    const [v, measured] = [drive, Float64Array.from(fit.response)].map((values) =>
      values.filter((_, i) => !outliers.has(i)),
    )
    return replayError({ ...settings, initialBranch: fit.initialBranch }, v, measured)
  }
  return { settings, fit, drive, fitError }
}
