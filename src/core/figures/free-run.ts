import { extentOf, formatNumber, width } from '../base'
import type { FigureSettings } from '../study/figure-settings'
import type { SampleTimes } from '../tasks/file-origin'
import type { FreeRun, Stretch } from '../tasks/training'
import { INK } from './colors'
import type { Mark, Panel, XY } from './figure'
import { fitScale, vertical } from './scale'
import { timeAxis } from './time-axis'

export const FORECAST_COLOR = '#009e73'
/** A forecast that leaves the series by more than this share of its range is not followed. */
const MARGIN = 0.15

/** One closed-loop forecast of the variable `shown`: against time, as an attractor, and past the end of a file. */
export function freeRunPanels(
  { names, forecast, truth, beyond, time, validTime, isRescaled }: FreeRun,
  mask: number,
  shown: number,
  settings: FigureSettings,
  clock?: SampleTimes,
): Panel[] {
  function scaleOf(v: number, rows = truth.rows) {
    const [low, high] = extentOf(rows.map((row) => row[v]))
    const margin = MARGIN * width([low, high])
    const name = isRescaled ? `${names[v]}, rescaled` : names[v]
    return fitScale({ quantity: names[v], name, isTight: true }, [low - margin, high + margin], settings)
  }
  const lines = (both: Stretch[], place: (row: number[], sample: number) => XY): Mark[] =>
    both.map(({ firstSample, rows }, i) => ({
      kind: 'line',
      points: rows.map((row, k) => (row.every(Number.isFinite) ? place(row, firstSample + k) : null)),
      color: i ? FORECAST_COLOR : INK,
      weight: i ? 0.8 : 0.4,
    }))
  const y = scaleOf(shown)
  const panels: Panel[] = [
    {
      key: 'free run',
      title: `Mask ${mask}`,
      remark: `valid to ${formatNumber(validTime, time.step === 1 ? 6 : 2)}`,
      x: fitScale(
        { quantity: 'time', name: `Time (${time.unit})`, isTight: true },
        [0, truth.rows.length * time.step],
        settings,
      ),
      y,
      marks: [
        ...lines([truth, forecast], (row, sample) => [
          (sample - truth.firstSample + 1) * time.step,
          row[shown],
        ]),
        { kind: 'line', points: vertical(validTime, y), color: INK, dash: 'dotted' },
      ],
    },
  ]
  const last = names.length - 1
  if (beyond) {
    const { known, forecast: future } = beyond
    const samples = [known.firstSample, future.firstSample + future.rows.length]
    const [low, high] = extentOf(known.rows.map((row) => row[shown]))
    // A trend may go on for as far again as it has come.
    const staysNear = (row: number[]) => row[shown] > 2 * low - high && row[shown] < 2 * high - low
    const { placeOf, ...ofTime } = timeAxis(clock, known.firstSample, known.rows.length)
    panels.push({
      key: 'beyond',
      title: 'Past the data',
      remark: 'untested',
      x: fitScale({ quantity: 'row', ...ofTime, isTight: true }, samples.map(placeOf), settings),
      y: scaleOf(shown, [...known.rows, ...future.rows.filter(staysNear)]),
      marks: lines([known, future], (row, sample) => [placeOf(sample), row[shown]]),
    })
  } else if (last > 0)
    panels.push({
      key: 'attractor',
      title: 'Attractor',
      x: scaleOf(0),
      y: scaleOf(last),
      marks: lines([truth, forecast], (row) => [row[0], row[last]]),
    })
  return panels
}
