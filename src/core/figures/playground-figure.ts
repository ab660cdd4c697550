import { formatNumber } from '../base'
import { buildModel } from '../devices/registry'
import type { MaskDetail } from '../engine/single-mask'
import type { Trace } from '../engine/trace'
import type { Study } from '../study/schema'
import { metricsOf } from '../tasks/registry'
import { GREY } from './colors'
import { tracePanels } from './device-figure'
import type { Box, Figure, Panel } from './figure'
import { loopLegend } from './loop'
import { predictionLegend, predictionPanels, type EvaluatedMask } from './mask-figure'
import { categoryScale } from './scale'

function capacityPanel({ task }: Study, { scores }: MaskDetail): Panel {
  const capacities = scores.slice(0, -1)
  const names = metricsOf(task)
    .slice(0, -1)
    .map(({ shortLabel }) => shortLabel)
  const boxes = capacities.map((capacity, i): Box => ({
    from: [i - 0.38, 0],
    to: [i + 0.38, capacity],
    color: GREY,
    tip: `${names[i]} = ${formatNumber(capacity)}`,
  }))
  return {
    key: 'capacity',
    remark: `Summed capacity = ${formatNumber(scores[capacities.length])}`,
    x: categoryScale('order', 'Order', names, {}),
    // Fixed, so that the bars move and not the axis.
    y: { quantity: 'capacity', name: 'Capacity', min: -0.05, max: 1.05 },
    marks: [{ kind: 'boxes', boxes }],
  }
}

/** One mask on the capacity task, with its trace, and on a forecast, whose last target is shown. */
export function playgroundFigure(
  trace: Trace,
  capacity: EvaluatedMask,
  { study, detail }: EvaluatedMask,
): Figure {
  const model = buildModel(study.device)!
  const [prediction] = predictionPanels(study, detail, metricsOf(study.task).length - 1, {})
  return {
    panels: [...tracePanels(model, trace, {}), capacityPanel(capacity.study, capacity.detail), prediction],
    legend: [...loopLegend(model).slice(0, model.branches ? 3 : 0), ...predictionLegend],
    columns: 2,
    aspect: 0.8,
    caption: 'One mask. The masked input is that of the capacity task.',
  }
}
