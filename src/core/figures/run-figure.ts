import { withValue } from '../base'
import { withCutOffLabels } from '../results/cut-offs'
import { describeFindings } from '../results/findings'
import { describeMaskCount } from '../results/mask-count'
import { findHeadlineRange } from '../results/plausible-range'
import type { RunResults } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import { referenceId } from '../study/references'
import { nameOfReference, referencesOf } from '../study/score-columns'
import { scoringOf, taskKindOf } from '../tasks/registry'
import { barFigure, type BarGroup } from './bars'
import { DISTINCT, REFERENCE_STROKES } from './colors'
import { curveSets } from './curve-sets'
import { curveFigure } from './curves'
import { columnsFor, type Figure } from './figure'
import { mapFigure } from './heat-map'
import { histogramFigure } from './histogram'
import { type EvaluatedMask, predictionLegend, predictionPanels } from './mask-figure'
import { buildLookup, planPlots, type PlotPlan, withSlicesNamed } from './plot-plan'
import { taskPanels } from './task-panels'

function plotRun(results: RunResults, plan: PlotPlan, settings: FigureSettings): Figure {
  const { style, metrics, plotted, slices } = plan
  const lookup = buildLookup(results, plan)
  if (style === 'histogram' && results.masks)
    return histogramFigure(plan, results.masks, referencesOf(results.study), settings)
  if (style === 'map') {
    const study = slices.reduce((at, { axis, value }) => withValue(at, axis.parameter, value), results.study)
    const headline = findHeadlineRange(results)
    return mapFigure({ study, axes: plotted, lookup, pick: results.pick, headline }, metrics, settings)
  }
  if (plotted.length > 0)
    return curveFigure(plotted[0], curveSets(results, plan, lookup, settings), style === 'stacked', settings)
  const levels = referencesOf(results.study).map((reference): BarGroup => ({
    name: nameOfReference(reference, results.study),
    color: REFERENCE_STROKES[reference].color,
    at: (metric) => lookup(referenceId(reference, metric.id)),
  }))
  return barFigure(
    metrics,
    [{ name: 'Device', color: DISTINCT[0], at: ({ id }) => lookup(id) }, ...levels],
    settings,
  )
}

/** The figure that suits the shape of the sweep. */
export function runFigure(results: RunResults, settings: FigureSettings): Figure {
  const plan = planPlots({ ...results, metrics: withCutOffLabels(results) }, settings)
  const figure = withSlicesNamed(plotRun(results, plan, settings), plan.slices)
  return {
    ...figure,
    caption: `${figure.caption} ${describeMaskCount(results)}`.trim(),
    findings: describeFindings(results),
  }
}

/** Few enough to follow a random target by eye. */
const SAMPLES_BESIDE_SCORE = 100

function predictionPanel(
  { study, detail }: EvaluatedMask,
  settings: FigureSettings,
): Pick<Figure, 'panels' | 'legend'> {
  // The first target of a capacity is the input itself, which shows little.
  const target = scoringOf(study.task).headline.isMoreBetter ? Math.min(1, detail.targets.length - 1) : 0
  const count = taskKindOf(study.task).isMemoryless ? undefined : SAMPLES_BESIDE_SCORE
  const [panel] = predictionPanels(study, detail, target, settings, count)
  return { panels: [{ ...panel, title: 'Held-out samples', remark: undefined }], legend: predictionLegend }
}

/** Adds how one mask came by its score: the task's own view of that, or else its prediction over the truth. */
export function withTaskPanels(figure: Figure, mask: EvaluatedMask, settings: FigureSettings): Figure {
  const ofTask = taskPanels(mask.detail, 0, settings)
  const own = ofTask.panels.length > 0 ? ofTask : predictionPanel(mask, settings)
  const panels = [...figure.panels, ...own.panels]
  return {
    ...figure,
    panels,
    legend: [...figure.legend, ...own.legend],
    columns: columnsFor(panels.length),
    aspect: 0.95,
  }
}
