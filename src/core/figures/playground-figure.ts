import type { MaskDetail, Trace } from '../results/mask-detail'
import type { Study } from '../study/schema'
import { metricsOf } from '../tasks/registry'
import { GREY } from './colors'
import { loopOf, tracePanels } from './device-figure'
import type { Box, Figure, Panel } from './figure'
import { loopLegend } from './loop'
import { predictionLegend, predictionPanels } from './mask-figure'
import { metricName } from './metrics'
import { formatNumber } from './numbers'
import { categoryScale } from './scale'

function capacityPanel({ scores }: MaskDetail): Panel {
  const capacities = scores.slice(0, -1)
  const names = capacities.map((_, i) => metricName(`C${i + 1}`))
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

/** One mask on both tasks. `study` is the forecast, whose last target is shown. */
export function playgroundFigure(
  study: Study,
  trace: Trace,
  capacity: MaskDetail,
  forecast: MaskDetail,
): Figure {
  const [prediction] = predictionPanels(study, forecast, metricsOf(study.task).length - 1, {})
  return {
    panels: [...tracePanels(loopOf(study), trace, {}), capacityPanel(capacity), prediction],
    legend: [...loopLegend.slice(0, 3), ...predictionLegend],
    columns: 2,
    aspect: 0.8,
    caption: 'One mask. The masked input is that of the capacity task.',
  }
}
