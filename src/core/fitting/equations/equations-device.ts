// What a fit of equations keeps in the device, and how far to trust it.
import { extentOf, formatList, formatNumber, unlessRefused } from '../../base'
import { requireTable } from '../../data/file-settings'
import type { DataTable } from '../../data/table'
import { quoted } from '../../data/wording'
import { fingerprintOf, isAsFitted } from '../../devices/equations/fingerprint'
import { type EquationsDevice, usesStepDuration, USUAL_STEP_DURATION } from '../../devices/equations/settings'
import { type ModelName, modelNames } from '../../devices/measured-settings'
import { compareModels } from '../compare-models'
import { findRowDuration } from '../durations'
import type { Fitter } from '../fitter'
import { chooseColumns, describeTwoReadings } from '../measurements/columns'
import type { Measurements } from '../measurements/traces'
import { beyondNoise, describeHeldOut, POOR } from '../verdict'
import { type EquationsFit, fitEquations, loadMeasurementsOf, prepareReplay } from './fit-equations'

const DIGITS = 6

function weighFit(device: EquationsDevice, fit: EquationsFit, measurements: Measurements) {
  const { heldOutError, holdOut, idle, unsettled } = fit
  const comparison = unlessRefused(() => compareModels(measurements))
  const rowDuration = findRowDuration(measurements.traces)
  const isPoor = !(beyondNoise(heldOutError, comparison ?? { noiseError: 0 }) <= POOR)
  const given = (sentences: (string | false)[]) =>
    sentences.filter((sentence) => typeof sentence === 'string')
  const hasRate = usesStepDuration(device)
  return {
    heldOutError,
    isMajorLoopOnly: holdOut.isMajorLoopOnly,
    verdict: isPoor
      ? `These equations do not describe the measurements. On held-out data they are off by ${formatNumber(heldOutError, 2)} of the response's standard deviation, so any score is the model's, not the device's. Try other equations or starting values, or record the device's responses directly.`
      : undefined,
    statements: given([
      ...describeHeldOut(
        { error: heldOutError },
        holdOut,
        comparison?.trials ?? {},
        comparison ? (Object.keys(modelNames) as ModelName[]) : [],
      ),
      device.evidence !== undefined &&
        'The fit started from an earlier one, which may have seen those readings. That can flatter the error.',
      idle.length > 0 && `Left as given, since other values fit no better: ${formatList(idle)}.`,
      ...measurements.notes,
    ]),
    doubts: given([
      ...measurements.doubts,
      unsettled.length > 0 &&
        `The measurements do not settle ${formatList(unsettled)} within a factor of two. Do not report these values. Fix what you know, or measure at more rates and amplitudes.`,
      hasRate &&
        rowDuration === undefined &&
        'The measurements have no times, so each row was taken to last one step, and rates are in those units. Name a time column, and fit again.',
      hasRate &&
        rowDuration !== undefined &&
        !holdOut.hasSeveralRates &&
        'The drive was swept at one rate, so nothing tests how the equations depend on the rate. Add sweeps at other rates, and fit again.',
    ]),
    rowDuration: rowDuration && +rowDuration.toPrecision(DIGITS),
  }
}

/** The settings that a fit changes or fills in. */
export function fitEquationsDevice(
  device: EquationsDevice,
  table: DataTable,
  stepDuration = USUAL_STEP_DURATION,
) {
  const measurements = loadMeasurementsOf(device, table)
  const { columns, traces, range, magnitude } = measurements
  const fit = fitEquations(device, measurements, stepDuration)
  const parameters = Object.fromEntries(
    Object.entries(fit.parameters).map(([name, value]) => [
      name,
      value === device.parameters[name] ? value : +value.toPrecision(DIGITS),
    ]),
  )
  const { doubts, statements, ...evidence } = weighFit(device, fit, measurements)
  const other = chooseColumns({ drive: device.driveColumn, response: device.responseColumn }, table).at(1)
  return {
    parameters,
    driveColumn: columns.drive,
    responseColumn: columns.response,
    timeColumn: columns.time,
    magnitude,
    evidence: {
      ...evidence,
      statements: [`Fitted to ${quoted(columns.response)} against ${quoted(columns.drive)}.`, ...statements],
      doubts: other
        ? [describeTwoReadings(columns, other, 'device.driveColumn and device.responseColumn'), ...doubts]
        : doubts,
      fingerprint: fingerprintOf({ ...device, parameters }),
      driveRange: range,
      responseRange: extentOf(traces.flatMap(({ response }) => extentOf(response))),
    },
  }
}

/** A fit takes seconds and overwrites the parameters, so resolving a study never starts one. */
export const equationsFitter: Fitter<EquationsDevice> = {
  fitSettings: () => ({}),
  findFitDoubts({ device }) {
    if (isAsFitted(device)) return device.evidence!.doubts
    const cause = device.evidence
      ? 'The equations or their values have changed since the fit'
      : 'The parameters have not been fitted to the measurements'
    return [`${cause}, so the scores may not be those of your device. Press Fit, or use "hyslab fit".`]
  },
  replayMeasurements({ device, input }, { table }) {
    const { traces } = loadMeasurementsOf(device, requireTable(table, 'device.file'))
    const replay = prepareReplay(device, traces, input.stepDuration ?? USUAL_STEP_DURATION)
    return { traces, predictions: replay(device.parameters) }
  },
}
