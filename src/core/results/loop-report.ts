// Two fitted branches, as the window's loop editor shows them.
import { counting } from '../base'
import type { DataTable } from '../data/table'
import { scaleOnto } from '../devices/device-model'
import { rangesOf } from '../devices/measured'
import { fitBranchesAlone, type LoopSettings } from '../fitting/measured-device'
import { twoBranch } from '../fitting/models/two-branch/model'
import { asReadoutNoise } from '../fitting/result'
import { sentencesOf, STUDY_KEYS } from '../fitting/sentences/findings'
import { estimateNoise } from '../measurements/readout-noise'
import { markSteps } from '../measurements/steps'
import { joinReadings, withLag } from '../measurements/traces'

/** As many as a plot can tell apart. */
const MOST_POINTS = 4000

/** In the file's own units. The branches include the user's corrections. */
export function loopReport(given: LoopSettings, table: DataTable) {
  const { settings, fit, findings, measurements } = fitBranchesAlone(given, table)
  const { driveRange, thresholdSpread, lines, fitError } = fit
  const { traces } = measurements
  const readings = joinReadings(fit.records.map((record) => ({ ...record, file: 0 })))
  const fitted = twoBranch.predict(fit, withLag(traces, given.lag))
  const noise = estimateNoise(traces, traces.map(markSteps), [{ fitted, heldOut: fitted }])
  const stride = Math.ceil(readings.drive.length / MOST_POINTS)
  const rows = counting(0, Math.ceil(readings.drive.length / stride) - 1).map((i) => i * stride)
  const { halfRange } = scaleOnto(rangesOf(settings.branch1, settings.branch2).responseRange)
  const rounded = (value: number) => +value.toPrecision(6)
  const [a1, b1, a2, b2] = [lines.a1, lines.b1, lines.a2, lines.b2].map((value) => rounded(value / halfRange))
  const [thresholdLow, thresholdHigh] = [lines.thresholdLow, lines.thresholdHigh].map(rounded)
  return {
    ...settings,
    correction1: given.correction1,
    correction2: given.correction2,
    points: rows.map((row): [drive: number, response: number] => [
      readings.drive[row],
      readings.response[row],
    ]),
    driveRange,
    thresholdSpread,
    lines,
    hasHysteresis: !fit.sweeps || fit.sweeps.transitions !== undefined,
    fitError,
    /** The nearest of the paper's devices, with its response scaled to about ±1, and the noise on that scale. */
    straightDevice: { kind: 'two-branch', a1, b1, a2, b2, thresholdLow, thresholdHigh },
    responseUnit: rounded(halfRange),
    readoutNoise: asReadoutNoise(noise.deviation, halfRange),
    findings: sentencesOf(findings, ['figure'], { ...STUDY_KEYS, driveUnit: settings.driveUnit }),
    notes: sentencesOf(findings, ['note', 'doubt']),
  }
}

export type LoopReport = ReturnType<typeof loopReport>
