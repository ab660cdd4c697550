import type { MaskDetail } from '../results/mask-detail'
import type { MaskScores } from '../results/summary'
import type { Study } from '../study/schema'
import { metricsOf } from '../tasks/registry'
import { DISTINCT, GREY, INK } from './colors'
import { loopOf } from './device-figure'
import type { Figure, LegendEntry, Mark, Panel, XY } from './figure'
import { histogramPanel } from './histogram'
import { loopLegend, loopPanel } from './loop'
import { quantityName } from './metrics'
import { formatNumber } from './numbers'
import { scaleOf } from './scale'
import type { FigureSettings } from './settings'

const SAMPLES_SHOWN = 400
const PREDICTION = DISTINCT[2]

export const predictionLegend: LegendEntry[] = [
  { name: 'Target', color: INK, swatch: 'solid' },
  { name: 'Prediction', color: PREDICTION, swatch: 'dot' },
]

/** Against time, or against the input where the target is a function of that alone. */
export function predictionPanels(
  study: Study,
  detail: MaskDetail,
  target: number,
  settings: FigureSettings,
): [Panel, Panel] {
  const isFunction = study.task.kind === 'capacity'
  const samples = Array.from(detail.targets[target].subarray(0, SAMPLES_SHOWN), (wanted, k) => ({
    x: isFunction ? detail.inputs[0][k] : detail.firstSample + k,
    wanted,
    predicted: detail.predictions[target][k],
  })).sort((a, b) => a.x - b.x)
  const wanted = samples.map(({ x, wanted }): XY => [x, wanted])
  const predicted = samples.map(({ x, predicted }): XY => [x, predicted])
  const residuals = samples.map(({ x, wanted, predicted }): XY => [x, predicted - wanted])
  const along = isFunction ? { quantity: 'input', name: 'Input u' } : { quantity: 'sample', name: 'Sample k' }
  const x = scaleOf({ ...along, isTight: true }, isFunction ? [-1, 1] : samples.map(({ x }) => x), settings)
  const vertical = (quantity: string, name: string, points: XY[]) =>
    scaleOf(
      { quantity, name },
      points.map(([, y]) => y),
      settings,
    )
  const dots = (points: XY[]): Mark => ({
    kind: 'dots',
    dots: points.map((at) => ({ at })),
    color: PREDICTION,
    size: 0.14,
  })
  const metric = metricsOf(study.task)[target]
  return [
    {
      key: 'prediction',
      remark: `${quantityName([metric])} = ${formatNumber(detail.scores[target])}`,
      x,
      y: vertical('value', detail.targetNames[target], [...wanted, ...predicted]),
      marks: [{ kind: 'line', points: wanted, color: INK, weight: 0.7 }, dots(predicted)],
    },
    {
      key: 'residuals',
      title: 'Residuals',
      x,
      y: vertical('residual', 'Prediction − target', residuals),
      marks: [
        {
          kind: 'line',
          points: [
            [x.min, 0],
            [x.max, 0],
          ],
          color: GREY,
          weight: 0.6,
        },
        dots(residuals),
      ],
    },
  ]
}

function weightPanel(weights: number[], settings: FigureSettings): Panel {
  const boxes = weights.map((weight, j) => ({
    from: [j - 0.4, 0] as XY,
    to: [j + 0.4, weight] as XY,
    color: GREY,
    tip: `${j === weights.length - 1 ? 'Bias' : `Feature ${j}`}: ${formatNumber(weight)}`,
  }))
  const features = { quantity: 'feature', name: 'Feature (last: bias)', isTight: true, wholeNumbers: true }
  return {
    key: 'weights',
    title: 'Weights',
    x: scaleOf(features, [-1, weights.length], settings),
    y: scaleOf({ quantity: 'weight', name: 'Weight' }, [0, ...weights], settings),
    marks: [{ kind: 'boxes', boxes }],
  }
}

/** One sweep point, opened: `study` has that point's settings. */
export function maskFigure(
  study: Study,
  masks: MaskScores,
  detail: MaskDetail,
  target: number,
  settings: FigureSettings,
): Figure {
  const metric = metricsOf(study.task)[target]
  const spread = histogramPanel(metric, masks.scores[metric] ?? [], settings)
  const score = detail.scores[target]
  const chosen: Mark = {
    kind: 'line',
    points: [
      [score, spread.y.min],
      [score, spread.y.max],
    ],
    color: INK,
    dash: 'dashed',
  }
  return {
    panels: [
      { ...spread, title: 'Spread over the masks', marks: [...spread.marks, chosen] },
      { ...loopPanel(loopOf(study), settings), title: 'Loop' },
      ...predictionPanels(study, detail, target, settings),
      weightPanel(detail.weights[target], settings),
    ],
    legend: [
      { name: `Mask ${detail.realisation}`, color: INK, swatch: 'dashed' },
      ...loopLegend,
      ...predictionLegend,
    ],
    columns: 2,
    aspect: 0.6,
    caption: `Prediction and residuals show the first ${Math.min(SAMPLES_SHOWN, study.split.test)} test samples. The score is that of the whole test section.`,
  }
}
