import { counting, extentOf, formatNumber, sum, width } from '../base'
import { isAsFitted } from '../devices/equations/fingerprint'
import { buildModel, equationsOf } from '../devices/registry'
import { measureError } from '../fitting/cross-validate'
import type { Replay } from '../fitting/replay'
import { markSteps } from '../measurements/steps'
import { splitAtTurns } from '../measurements/sweeps'
import type { FigureSettings } from '../study/figure-settings'
import type { Study } from '../study/schema'
import { DISTINCT, INK } from './colors'
import type { Dot, Figure, Mark } from './figure'
import { deviceScale } from './loop'
import { fitScale, horizontal } from './scale'

const MOST_POINTS = 6000
const DATA_COLOR = '#8fa3b3'

/** A replay, thinned for drawing. A row with no response breaks the model's line. */
export interface FitPlot {
  rows: ([drive: number, response: number, prediction: number] | null)[]
  error: number
  /** Whether the drive has steps. A line through those would be a scribble. */
  hasSteps: boolean
}

/** A long measurement keeps whole sweeps, and skips others, so that what is drawn stays a true line. */
export function thinReplay({ traces, predictions }: Replay): FitPlot {
  const stride = Math.ceil(Math.sqrt(sum(traces.map(({ drive }) => drive.length)) / MOST_POINTS))
  const rows = traces.flatMap(({ drive, response }, t) => {
    const sweeps = splitAtTurns(drive, 0.01 * width(extentOf(drive)))
    const cycles = Math.ceil(sweeps.length / 2)
    const [every, step] = cycles >= 8 * stride ? [stride, stride] : [1, stride * stride]
    return sweeps.flatMap(({ first, last }, s) => {
      if (Math.floor(s / 2) % every !== 0) return []
      const kept = counting(first, last).filter((k) => (k - first) % step === 0 || k === last)
      return [
        ...kept.map((k): FitPlot['rows'][number] =>
          Number.isNaN(response[k]) ? null : [drive[k], response[k], predictions[t][k]],
        ),
        null,
      ]
    })
  })
  const hasSteps = traces.some((trace) => markSteps(trace).includes(1))
  return { rows, error: measureError(traces, predictions), hasSteps }
}

/** The model over the data that it was fitted to, and what is left between them. */
export function fitFigure(
  { device }: Study,
  { rows, error, hasSteps }: FitPlot,
  settings: FigureSettings,
): Figure {
  const model = buildModel(device)!
  const readings = rows.filter((row) => row !== null)
  const x = fitScale(
    deviceScale(model, 'drive'),
    readings.map(([v]) => v),
    settings,
  )
  const y = fitScale(
    deviceScale(model, 'response'),
    readings.flatMap(([, ...both]) => both),
    settings,
  )
  const misses = readings.map(([v, measured, predicted]): Dot => ({ at: [v, predicted - measured] }))
  const dots = (all: Dot[]): Mark => ({
    kind: 'dots',
    dots: all,
    color: DATA_COLOR,
    size: all.length > 1000 ? 0.1 : 0.16,
  })
  const equations = equationsOf(device)
  const heldOut = (!equations || isAsFitted(equations)) && model.measurement?.evidence?.heldOutError
  return {
    panels: [
      {
        key: 'fit',
        title: 'Model over the data',
        x,
        y,
        marks: [
          dots(readings.map(([v, measured]) => ({ at: [v, measured] }))),
          hasSteps
            ? {
                kind: 'dots',
                dots: readings.map(([v, , predicted]) => ({ at: [v, predicted] })),
                color: DISTINCT[1],
                size: 0.05,
              }
            : {
                kind: 'line',
                points: rows.map((row) => row && [row[0], row[2]]),
                color: DISTINCT[1],
                weight: 0.45,
              },
        ],
      },
      {
        key: 'misses',
        title: `NRMSE ${formatNumber(error, 2)}`,
        remark: typeof heldOut === 'number' ? `held out ${formatNumber(heldOut, 2)}` : undefined,
        x,
        y: fitScale(
          { quantity: 'miss', name: 'Model − data' },
          misses.map(({ at }) => at[1]),
          settings,
        ),
        marks: [{ kind: 'line', points: horizontal(0, x), color: INK, weight: 0.5 }, dots(misses)],
      },
    ],
    legend: [
      { name: 'Measured', color: DATA_COLOR, swatch: 'dot' },
      { name: 'Model', color: DISTINCT[1], swatch: hasSteps ? 'dot' : 'solid' },
    ],
    columns: 2,
    aspect: 0.8,
    caption: `The model is replayed on the measured drive.${readings.length >= MOST_POINTS / 4 ? ' Of a long measurement, a share is drawn.' : ''}`,
  }
}
