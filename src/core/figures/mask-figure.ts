import { modelOf } from '../devices/registry'
import type { MaskDetail } from '../results/mask-detail'
import type { MaskScores } from '../results/summary'
import type { Study } from '../study/schema'
import { metricsOf, scoringOf } from '../tasks/registry'
import { GREY, INK } from './colors'
import type { Figure, LegendEntry, Mark, Panel, XY } from './figure'
import { FORECAST_COLOR, freeRunPanels } from './free-run'
import { histogramPanel } from './histogram'
import { loopLegend, loopPanel } from './loop'
import { quantityName } from './metrics'
import { formatNumber } from './numbers'
import { scaleOf } from './scale'
import type { FigureSettings } from './settings'

const SAMPLES_SHOWN = 400

function metricFor({ task }: Study, target: number): string {
  const { isPerTarget, metrics, headline } = scoringOf(task)
  return isPerTarget ? metrics[target] : headline
}

export const predictionLegend: LegendEntry[] = [
  { name: 'Target', color: INK, swatch: 'solid' },
  { name: 'Prediction', color: FORECAST_COLOR, swatch: 'dot' },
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
    color: FORECAST_COLOR,
    size: 0.14,
  })
  const metric = metricFor(study, target)
  return [
    {
      key: 'prediction',
      title: detail.freeRun && 'Direct prediction',
      remark: scoringOf(study.task).isPerTarget
        ? `${quantityName([metric])} = ${formatNumber(detail.scores[target])}`
        : undefined,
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
  const metric = metricFor(study, target)
  const loop = modelOf(study.device)?.loop
  const spread = histogramPanel(metric, masks.scores[metric] ?? [], settings)
  const score = detail.scores[metricsOf(study.task).indexOf(metric)]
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
      ...(loop ? [{ ...loopPanel(loop, settings), title: 'Loop' }] : []),
      ...(detail.freeRun ? freeRunPanels(detail.freeRun, detail.realisation, settings) : []),
      ...predictionPanels(study, detail, target, settings),
      weightPanel(detail.weights[target], settings),
    ],
    legend: [
      { name: `Mask ${detail.realisation}`, color: INK, swatch: 'dashed' },
      ...(loop ? loopLegend : []),
      ...predictionLegend,
    ],
    columns: 2,
    aspect: 0.6,
    caption: `Prediction and residuals show the first ${Math.min(SAMPLES_SHOWN, study.split.test)} test samples. The score is that of the whole test section.`,
  }
}
