import { namesOf, refuse } from '../data/file-settings'
import { columnIndex, numericColumns, usedColumns, type DataTable } from '../data/table'
import type { MeasuredDevice } from '../devices/measured'
import { InputError } from '../input-error'
import { fitLoop, type LoopFit, type LoopOptions } from './fit'
import { curveAt, replay, type Curve } from './model'
import { squaredDeviations } from './numbers'
import { findSweeps } from './sweeps'

export type LoopSettings = LoopOptions &
  Pick<MeasuredDevice, 'import' | 'drive' | 'response' | 'correction1' | 'correction2'>

const TIME_OR_COUNT = /^(time|t|index|point|sample|cycle|step)\b/i
const EVEN_ENOUGH = 0.01
const lastFits = new WeakMap<DataTable, { key: string; drive: Float64Array; fit: LoopFit }>()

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
  return Math.sqrt(squaredDeviations(steps) * steps.length) / steps.reduce((sum, step) => sum + step)
}

/** The first column that is swept up and down, unless a later one moves in far more even steps. */
function likeliestDrive(table: DataTable, names: string[]): string | undefined {
  const swept = names
    .map((name) => ({ name, values: table.values[table.columns.indexOf(name)] }))
    .filter(({ values }) => isSwept(values))
    .map(({ name, values }) => ({ name, uneven: unevenness(values) }))
  return (swept.find(({ uneven }) => uneven + EVEN_ENOUGH < swept[0].uneven / 2) ?? swept.at(0))?.name
}

/** By default the response is the column after the drive that is no clock. */
function columnsOf({ drive, response }: LoopSettings, table: DataTable): string[] {
  const candidates = numericColumns(table).filter((name) => !TIME_OR_COUNT.test(name))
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

function corrected(curve: Curve, [low, high]: [number, number], correction?: number[]): Curve {
  if (!correction) return curve
  const shift = {
    drive: correction.map((_, i) => low + ((high - low) * i) / (correction.length - 1)),
    response: correction,
  }
  const drive = [...new Set([...curve.drive, ...shift.drive])].sort((a, b) => a - b)
  return { drive, response: drive.map((v) => curveAt(curve, v) + curveAt(shift, v)) }
}

function unitOf(table: DataTable, name: string): string | undefined {
  return table.details[table.columns.indexOf(name)].unit ?? /[([]([^()[\]]{1,12})[)\]]$/.exec(name)?.[1]
}

function fitOf(settings: LoopSettings, table: DataTable, names: string[]) {
  const { magnitude, thresholdLow, thresholdHigh, import: importing } = settings
  const key = JSON.stringify([names, magnitude, thresholdLow, thresholdHigh, importing])
  const known = lastFits.get(table)
  if (known?.key === key) return known
  const [drive, response] = usedColumns(table, names, importing?.gaps, 'device.file')
  try {
    const made = { key, drive, fit: fitLoop(drive, response, { magnitude, thresholdLow, thresholdHigh }) }
    lastFits.set(table, made)
    return made
  } catch (error) {
    if (error instanceof InputError) refuse('device.drive', error.message)
    throw error
  }
}

/** `settings` are those of the device that the loop makes. `fitError` counts the user's corrections too. */
export function fitMeasuredLoop(chosen: LoopSettings, table: DataTable) {
  const names = columnsOf(chosen, table)
  const { drive, fit } = fitOf(chosen, table, names)
  const settings = {
    drive: names[0],
    response: names[1],
    driveUnit: unitOf(table, names[0]),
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
    const squares = replay({ ...settings, initialBranch: fit.initialBranch }, v).reduce(
      (sum, value, i) => sum + (value - measured[i]) ** 2,
      0,
    )
    return Math.sqrt(squares / squaredDeviations(measured))
  }
  return { settings, fit, drive, fitError }
}
