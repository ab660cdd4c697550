import { extentOf, InputError, valueAt, withValues } from '../base'
import { withCutOffLabels } from '../results/cut-offs'
import { describeFindings, joinFindings } from '../results/findings'
import { describeMaskCount } from '../results/mask-count'
import type { RunResults } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import type { Study } from '../study/schema'
import { nameByDifferences } from '../study/short-names'
import type { Axis } from '../study/sweep'
import { indexOfMetric, type Metric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { barFigure } from './bars'
import { DISTINCT, distinctStroke, orderedColors } from './colors'
import { curveFigure, type PlottedCurve } from './curves'
import type { Figure } from './figure'
import {
  buildLookup,
  describeSlices,
  keepOnePlot,
  planPlots,
  type PlotPlan,
  rising,
  withSlicesNamed,
} from './plot-plan'

export interface OverlaidRun extends RunResults {
  /** The key of its curve in the figure settings. */
  runId: string
  /** By default, what sets it apart from the others. */
  name?: string
}

const USUAL_PANELS = 4

/** Every swept setting of any run, with all the values that it takes. */
function mergedAxes(runs: RunResults[]): Axis[] {
  const merged = new Map<string, Axis>()
  for (const axis of runs.flatMap(({ axes }) => axes)) {
    const known = merged.get(axis.parameter)
    merged.set(axis.parameter, {
      ...(known ?? axis),
      values: [...new Set([...(known?.values ?? []), ...axis.values])],
    })
  }
  return [...merged.values()]
}

function nearest(values: number[], wanted: number): number {
  return values.reduce((best, value) => (Math.abs(value - wanted) < Math.abs(best - wanted) ? value : best))
}

/** The first run's metrics. A sum's label says where it is cut off if that holds for every run. */
function labelAlike(runs: RunResults[]): Metric[] {
  const [first, ...others] = runs.map(withCutOffLabels)
  return first.map((metric, m) =>
    others.every((own) => own.some(({ label }) => label === metric.label)) ? metric : runs[0].metrics[m],
  )
}

/** Runs overlay along the longest swept setting, and any other is held at one value. */
export function planComparison(runs: RunResults[], settings: FigureSettings, addsHeadline = false): PlotPlan {
  const shared = labelAlike(runs).filter((metric) =>
    runs.every(({ metrics }) => indexOfMetric(metrics, metric.id) >= 0),
  )
  if (shared.length === 0)
    throw new InputError('These runs have no metric in common. Compare runs of one kind of task.')
  const axes = mergedAxes(runs).sort((a, b) => b.values.length - a.values.length)
  const plotted = axes.slice(0, 1).filter(({ values }) => values.length > 1)
  const { available, metrics } = planPlots({ axes: [], metrics: shared }, { metrics: settings.metrics })
  const slices = axes.slice(plotted.length).map((axis) => {
    const wanted = settings.slices?.[axis.parameter] ?? Number(valueAt(runs[0].study, axis.parameter) ?? 0)
    return { axis, value: nearest(axis.values, wanted) }
  })
  const style = plotted.length > 0 ? 'lines' : 'bars'
  const headline = available.filter(
    ({ id }) => addsHeadline && id === scoringOf(runs[0].study.task).headline.id,
  )
  const usual = settings.metrics?.length
    ? metrics
    : [...new Set([...headline, ...metrics])].slice(0, style === 'lines' ? USUAL_PANELS : undefined)
  const shown = settings.onePlot ? keepOnePlot(usual, style === 'lines') : usual
  return { style, styles: [style], available, metrics: shown, plotted, slices }
}

/** The study of a run's curve: what its sweep holds at one value is a setting like any other. */
function studyAtSlices(study: Study, slices: PlotPlan['slices']): Study {
  const held = Object.fromEntries(slices.map(({ axis, value }) => [axis.parameter, value]))
  return { ...withValues(study, held), sweep: study.sweep.filter(({ parameter }) => !(parameter in held)) }
}

/** Each run with the part of its sweep that the plan shows, and named by what sets that part apart. */
export function sliceRuns(runs: OverlaidRun[], plan: PlotPlan) {
  const along = plan.plotted.at(0)?.parameter
  const plans = runs.map(({ axes }) => {
    const slices = axes
      .filter(({ parameter }) => parameter !== along)
      .map((axis) => {
        const wanted = plan.slices.find((slice) => slice.axis.parameter === axis.parameter)?.value ?? 0
        return { axis, value: nearest(axis.values, wanted) }
      })
    return { ...plan, plotted: axes.filter(({ parameter }) => parameter === along), slices }
  })
  const studies = runs.map(({ study }, r) => studyAtSlices(study, plans[r].slices))
  const { names, alsoDiffering } = nameByDifferences(studies)
  const sliced = runs.map((run, r) => ({
    run,
    name:
      run.name === undefined
        ? names[r]
        : [run.name, describeSlices(plans[r].slices)].filter(Boolean).join(', '),
    plan: plans[r],
  }))
  // No name tells of a slice that all the runs share.
  const common = plan.slices.filter(({ axis, value }) =>
    studies.every((study) => valueAt(study, axis.parameter) === value),
  )
  return { sliced, common, alsoDiffering }
}

function overlayRuns(
  sliced: ReturnType<typeof sliceRuns>['sliced'],
  plan: PlotPlan,
  settings: FigureSettings,
): Figure {
  const x = plan.plotted.at(0)
  const overlays = sliced.map(({ run, name, plan: own }, r) => {
    const lookup = buildLookup(run, own)
    return {
      own: own.plotted.at(0),
      name,
      key: run.runId,
      ...distinctStroke(r),
      // A click on an overlay opens no point.
      plottedAt: (metric: Metric, at = 0) => ({ ...lookup(metric.id, at), point: undefined }),
    }
  })
  if (!x) {
    // Bars have no dashes to tell them apart once the distinct colours run out.
    const colors =
      overlays.length > DISTINCT.length ? orderedColors(overlays.length, settings.palette) : DISTINCT
    const groups = overlays.map(({ name, key, plottedAt }, r) => ({
      name,
      key,
      color: colors[r],
      at: plottedAt,
    }))
    return barFigure(plan.metrics, groups, settings)
  }
  const ends = extentOf(x.values)
  const sets = plan.metrics.map((metric) => ({
    metrics: [metric],
    curves: overlays.map(({ own, name, key, color, dash, plottedAt }): PlottedCurve => ({
      key,
      name: own ? name : `${name} (level)`,
      color,
      dash: own ? dash : 'dashed',
      isBaseline: !own,
      samples: (own ? rising(own) : ends).map((at) => ({ x: at, ...plottedAt(metric, at) })),
    })),
  }))
  const figure = curveFigure(x, sets, false, settings)
  const hasLevel = overlays.some(({ own }) => !own)
  return {
    ...figure,
    caption: `${figure.caption}${hasLevel ? ` A run that does not sweep ${x.label} is drawn as a level.` : ''}`,
  }
}

export function comparisonFigure(
  runs: OverlaidRun[],
  settings: FigureSettings,
  addsHeadline = false,
): Figure {
  const plan = planComparison(runs, settings, addsHeadline)
  const { sliced, common, alsoDiffering } = sliceRuns(runs, plan)
  const figure = withSlicesNamed(overlayRuns(sliced, plan, settings), common)
  const findings = joinFindings(
    sliced.map(({ run, name }) => ({ name: `${name}:`, findings: describeFindings(run) })),
  )
  return {
    ...figure,
    findings,
    caption: [figure.caption, describeMaskCount(...runs), alsoDiffering].filter(Boolean).join(' '),
  }
}
