// A fitted loop, as the window and `hyslab loop` show it.
import { formatNumber } from '../base'
import type { DataTable } from '../data/table'
import { responseScale } from '../devices/measured'
import { fitMeasuredLoop, type LoopSettings } from './from-table'
import type { LoopFit } from './loop-fit'
import type { LoopModel } from './loop-model'

/** In the file's own units. */
export interface LoopReport
  extends
    LoopModel,
    Pick<
      LoopFit,
      'driveRange' | 'thresholdSpread' | 'lines' | 'hasHysteresis' | 'fitError' | 'magnitude' | 'notes'
    > {
  drive: string
  response: string
  driveUnit?: string
  /** The user's corrections, which the branches above include. */
  correction1?: number[]
  correction2?: number[]
  /** The readings, thinned out for drawing. */
  points: [drive: number, response: number][]
  straightDevice: Record<string, unknown>
  /** The scatter of one reading, as `readout.noise`. */
  readoutNoise: number
  findings: string[]
}

const MOST_POINTS = 4000

function describeFit(fit: LoopFit, fitError: number, unit = ''): string[] {
  const drive = (value: number) => `${formatNumber(value, 3)} ${unit}`.trim()
  const spread =
    fit.thresholdSpread === undefined ? '' : `, with a cycle-to-cycle spread of ${drive(fit.thresholdSpread)}`
  return [
    `Whole cycles: ${fit.cycles}, from ${drive(fit.driveRange[0])} to ${drive(fit.driveRange[1])}.`,
    ...(fit.hasHysteresis
      ? [`Thresholds: ${drive(fit.thresholdLow)} and ${drive(fit.thresholdHigh)}${spread}.`]
      : []),
    `Fit error (NRMSE): ${formatNumber(fitError, 2)}. With two straight lines: ${formatNumber(fit.lines.fitError, 2)}.`,
  ]
}

/** The nearest two-branch device. Its response is scaled to about ±1, as a measured device's is. */
function straightDevice({ lines }: LoopFit, scale: number) {
  const rounded = (value: number) => +value.toPrecision(6)
  const [a1, b1, a2, b2] = [lines.a1, lines.b1, lines.a2, lines.b2].map((value) => rounded(value / scale))
  return {
    kind: 'two-branch',
    a1,
    b1,
    a2,
    b2,
    thresholdLow: rounded(lines.thresholdLow),
    thresholdHigh: rounded(lines.thresholdHigh),
  }
}

export function loopReport(chosen: LoopSettings, table: DataTable): LoopReport {
  const { settings, fit, drive, fitError, notes } = fitMeasuredLoop(chosen, table)
  const stride = Math.ceil(drive.length / MOST_POINTS)
  const points = Array.from({ length: Math.ceil(drive.length / stride) }, (_, i): [number, number] => [
    drive[i * stride],
    fit.response[i * stride],
  ])
  const { driveRange, thresholdSpread, lines, hasHysteresis } = fit
  const error = fitError()
  const { halfRange } = responseScale(settings)
  return {
    ...settings,
    correction1: chosen.correction1,
    correction2: chosen.correction2,
    points,
    driveRange,
    thresholdSpread,
    lines,
    hasHysteresis,
    fitError: error,
    straightDevice: straightDevice(fit, halfRange),
    readoutNoise: +(fit.noise / halfRange).toPrecision(2),
    findings: describeFit(fit, error, settings.driveUnit),
    notes,
  }
}
