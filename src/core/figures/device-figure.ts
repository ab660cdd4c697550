import type { Loop } from '../devices/device-kind'
import { modelOf } from '../devices/registry'
import { twoBranchModel, twoBranchSchema } from '../devices/two-branch'
import type { Trace } from '../results/mask-detail'
import type { Study } from '../study/schema'
import { GREY, PALE } from './colors'
import type { Figure, Mark, Panel, Scale, XY } from './figure'
import { bistableArea, BRANCH_COLORS, loopLegend, loopPanel, thresholdLine } from './loop'
import { formatNumber } from './numbers'
import { scaleOf } from './scale'
import type { FigureSettings } from './settings'

/** The three ways in which the paper's branches can lie. */
const SHAPES = [
  { title: 'Pinched, b₁ = 0', a1: 0.9, b1: 0 },
  { title: 'Closed at a threshold', a1: 0.9, b1: 0.4 },
  { title: 'Parallel, a₁ = a₂', a1: 0.5, b1: 0.4 },
]

function stepMarks(trace: Trace, key: 'drive' | 'response', y: Scale): Mark[] {
  const { maskLength, branches } = trace
  const points = trace[key].map((value, step): XY => [step, value])
  const starts = points.filter(([step]) => step > 0 && step % maskLength === 0).map(([step]) => step - 0.5)
  const tipAt = (step: number) =>
    `Step ${step % maskLength}, branch ${branches[step]}\nV = ${formatNumber(trace.drive[step])}\nI = ${formatNumber(trace.response[step])}`
  return [
    ...starts.map((x): Mark => ({
      kind: 'line',
      points: [
        [x, y.min],
        [x, y.max],
      ],
      color: GREY,
      weight: 0.6,
    })),
    { kind: 'line', points, color: PALE, weight: 0.6 },
    ...([1, 2] as const).map((branch): Mark => ({
      kind: 'dots',
      color: BRANCH_COLORS[branch],
      size: points.length > 100 ? 0.14 : 0.22,
      dots: points.filter(([step]) => branches[step] === branch).map((at) => ({ at, tip: tipAt(at[0]) })),
    })),
  ]
}

/** A few masked samples and the responses to them, each step in the colour of its branch. */
export function tracePanels(
  loop: Loop,
  trace: Trace,
  settings: FigureSettings,
): [drive: Panel, response: Panel] {
  const { thresholdLow: low, thresholdHigh: high, names } = loop
  const steps = [-1, trace.drive.length]
  const x = scaleOf(
    { quantity: 'step', name: 'Time (mask steps)', isTight: true, wholeNumbers: true },
    steps,
    settings,
  )
  const drive = scaleOf({ quantity: 'drive', name: names.drive }, [...trace.drive, low, high], settings)
  const response = scaleOf({ quantity: 'response', name: names.response }, trace.response, settings)
  const thresholds = [
    bistableArea([
      [x.min, low],
      [x.max, low],
      [x.max, high],
      [x.min, high],
    ]),
    ...[low, high].map((v) =>
      thresholdLine([
        [x.min, v],
        [x.max, v],
      ]),
    ),
  ]
  return [
    {
      key: 'drive',
      title: 'Masked input',
      x,
      y: drive,
      marks: [...thresholds, ...stepMarks(trace, 'drive', drive)],
    },
    { key: 'response', title: 'Response', x, y: response, marks: stepMarks(trace, 'response', response) },
  ]
}

/** Only for a study that has a trace, which a recording has not. */
export function loopOf({ device }: Study): Loop {
  return modelOf(device)!.loop
}

export function deviceFigure(study: Study, trace: Trace, settings: FigureSettings): Figure {
  const loop = loopOf(study)
  const shapes = SHAPES.map(({ title, ...lines }) => {
    const device = twoBranchSchema.parse({ kind: 'two-branch', ...lines })
    return { ...loopPanel(twoBranchModel(device).loop, {}), key: title, title }
  })
  return {
    panels: [
      { ...loopPanel(loop, settings), title: 'This device' },
      ...tracePanels(loop, trace, settings),
      ...(study.device.kind === 'two-branch' ? shapes : []),
    ],
    legend: loopLegend,
    columns: 3,
    aspect: 0.8,
    caption: `The loop, and the first mask on ${trace.drive.length / trace.maskLength} test samples, which grey lines set apart. Each step has the colour of its branch.${study.device.kind === 'two-branch' ? ' The last three panels are the shapes that two straight branches can make.' : ''}`,
  }
}
