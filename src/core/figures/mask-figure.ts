import { formatNumber } from '../base'
import { buildModel } from '../devices/registry'
import type { MaskDetail } from '../engine/single-mask'
import type { MaskScores } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import type { Study } from '../study/schema'
import { indexOfMetric, type Metric } from '../tasks/metric'
import { metricsOf, scoringOf, taskKindOf } from '../tasks/registry'
import { GREY, INK } from './colors'
import type { Figure, LegendEntry, Mark, Panel, XY } from './figure'
import { FORECAST_COLOR } from './free-run'
import { histogramPanel } from './histogram'
import { loopLegend, loopPanel } from './loop'
import { fitScale, horizontal, vertical } from './scale'
import { taskPanels } from './task-panels'
import { timeAxis } from './time-axis'

/** One mask's training, with the settings of its sweep point. */
export interface EvaluatedMask {
  study: Study
  detail: MaskDetail
}

const SAMPLES_SHOWN = 400

function metricFor({ task }: Study, target: number): Metric {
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
  count = SAMPLES_SHOWN,
): [Panel, Panel] {
  const isFunction = taskKindOf(study.task).isMemoryless
  const shown = detail.targets[target].subarray(0, count)
  const { placeOf, ...ofTime } = timeAxis(detail.clock, detail.firstSample, shown.length)
  const samples = Array.from(shown, (wanted, k) => ({
    x: isFunction ? detail.inputs[0][k] : placeOf(detail.firstSample + k),
    wanted,
    predicted: detail.predictions[target][k],
  }))
    .filter(({ predicted }) => !Number.isNaN(predicted))
    .sort((a, b) => a.x - b.x)
  const wanted = samples.map(({ x, wanted }): XY => [x, wanted])
  const predicted = samples.map(({ x, predicted }): XY => [x, predicted])
  const residuals = samples.map(({ x, wanted, predicted }): XY => [x, predicted - wanted])
  const along = isFunction ? { quantity: 'input', name: 'Input u' } : { quantity: 'sample', ...ofTime }
  const x = fitScale({ ...along, isTight: true }, isFunction ? [-1, 1] : samples.map(({ x }) => x), settings)
  const yScale = (quantity: string, name: string, points: XY[]) =>
    fitScale(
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
        ? `${metric.label} = ${formatNumber(detail.scores[target])}`
        : undefined,
      x,
      y: yScale('value', `${detail.targetNames[target]}${detail.isRescaled ? ', rescaled' : ''}`, [
        ...wanted,
        ...predicted,
      ]),
      marks: [{ kind: 'line', points: wanted, color: INK, weight: 0.7 }, dots(predicted)],
    },
    {
      key: 'residuals',
      title: 'Residuals',
      x,
      y: yScale('residual', 'Prediction − target', residuals),
      marks: [{ kind: 'line', points: horizontal(0, x), color: GREY, weight: 0.6 }, dots(residuals)],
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
    x: fitScale(features, [-1, weights.length], settings),
    y: fitScale({ quantity: 'weight', name: 'Weight' }, [0, ...weights], settings),
    marks: [{ kind: 'boxes', boxes }],
  }
}

/** The spread over the masks of one sweep point, and one mask in detail. `study` has that point's settings. */
export function maskFigure(
  study: Study,
  masks: MaskScores,
  detail: MaskDetail,
  target: number,
  settings: FigureSettings,
  metricId?: string,
): Figure {
  const metric = metricsOf(study.task).find(({ id }) => id === metricId) ?? metricFor(study, target)
  const model = buildModel(study.device)
  const loop = model && loopPanel(model, settings)
  const spread = histogramPanel(metric, masks.scores[metric.id] ?? [], settings)
  const score = detail.scores[indexOfMetric(metricsOf(study.task), metric.id)]
  const own = taskPanels(detail, target, settings)
  const chosen: Mark = { kind: 'line', points: vertical(score, spread.y), color: INK, dash: 'dashed' }
  return {
    panels: [
      // A recording has no model, and only one score.
      ...(model ? [{ ...spread, title: 'Spread over the masks', marks: [...spread.marks, chosen] }] : []),
      ...(loop ? [{ ...loop, title: 'Loop' }] : []),
      ...own.panels,
      ...(detail.spectra
        ? []
        : [
            ...predictionPanels(study, detail, target, settings),
            weightPanel(detail.weights[target], settings),
          ]),
    ],
    legend: [
      ...(model
        ? [
            { name: `Mask ${detail.realisation}`, color: INK, swatch: 'dashed' as const },
            ...loopLegend(model),
          ]
        : []),
      ...(detail.spectra ? own.legend : predictionLegend),
    ],
    columns: 2,
    aspect: 0.6,
    caption: detail.spectra
      ? 'A rank counts the singular values above the threshold.'
      : `Prediction and residuals show the first ${Math.min(SAMPLES_SHOWN, detail.targets[target].length)} test samples. The score is that of ${study.split.folds ? 'all folds, and the weights are fitted to all their samples' : 'the whole test section'}.`,
  }
}
