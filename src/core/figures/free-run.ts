import { formatNumber } from '../base'
import type { FigureSettings } from '../study/figure-settings'
import type { FreeRun } from '../tasks/training'
import { INK } from './colors'
import type { Mark, Panel, XY } from './figure'
import { fitScale, vertical } from './scale'

export const FORECAST_COLOR = '#009e73'
/** The series lies within [0, 1]. A forecast that runs away is not followed. */
const VIEW = [-0.15, 1.15]

/** One closed-loop forecast: against time, and as an attractor. */
export function freeRunPanels(
  { forecast, truth, timeStep, validTime }: FreeRun,
  mask: number,
  settings: FigureSettings,
): Panel[] {
  const variable = (name: string) =>
    fitScale({ quantity: name, name: `${name}, rescaled`, isTight: true }, VIEW, settings)
  const lines = (place: (state: number[], k: number) => XY): Mark[] =>
    [truth, forecast].map((states, i) => ({
      kind: 'line',
      points: states.map((state, k) =>
        state.every((value) => Math.abs(value) < 10) ? place(state, k) : null,
      ),
      color: i ? FORECAST_COLOR : INK,
      weight: i ? 0.8 : 0.4,
    }))
  const time = fitScale(
    { quantity: 'time', name: 'Time (Lyapunov times)', isTight: true },
    [0, truth.length * timeStep],
    settings,
  )
  const x = variable('x')
  return [
    {
      key: 'free run',
      title: `Mask ${mask}`,
      remark: `valid to ${formatNumber(validTime, 2)}`,
      x: time,
      y: x,
      marks: [
        ...lines(([value], k) => [(k + 1) * timeStep, value]),
        { kind: 'line', points: vertical(validTime, x), color: INK, dash: 'dotted' },
      ],
    },
    {
      key: 'attractor',
      title: 'Attractor',
      x,
      y: variable('z'),
      marks: lines(([across, , up]) => [across, up]),
    },
  ]
}
