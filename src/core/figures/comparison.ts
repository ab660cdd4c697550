import { extentOf, formatSetting, InputError, valueAt } from '../base'
import { describeFindings, joinFindings } from '../results/findings'
import { describeMaskCount } from '../results/mask-count'
import type { RunResults } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import { nameByDifferences } from '../study/short-names'
import type { Axis } from '../study/sweep'
import { indexOfMetric, type Metric } from '../tasks/metric'
import { barFigure } from './bars'
import { distinctStroke } from './colors'
import { curveFigure, type PlottedCurve } from './curves'
import type { Figure } from './figure'
import { buildLookup, keepOnePlot, planPlots, type PlotPlan, rising } from './plot-plan'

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

/** Runs overlay along the longest swept setting, and any other is held at one value. */
export function planComparison(runs: RunResults[], settings: FigureSettings): PlotPlan {
  const shared = runs[0].metrics.filter((metric) =>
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
  const usual = style === 'lines' && !settings.metrics?.length ? metrics.slice(0, USUAL_PANELS) : metrics
  const shown = settings.onePlot ? keepOnePlot(usual, style === 'lines') : usual
  return { style, styles: [style], available, metrics: shown, plotted, slices }
}

/** Each run with its name, and with the part of its sweep that the plan shows. */
export function sliceRuns(runs: OverlaidRun[], plan: PlotPlan) {
  const along = plan.plotted.at(0)?.parameter
  const { names } = nameByDifferences(runs.map(({ study }) => study))
  return runs.map((run, r) => {
    const own = run.axes.find(({ parameter }) => parameter === along)
    const slices = run.axes
      .filter((axis) => axis !== own)
      .map((axis) => {
        const wanted = plan.slices.find((slice) => slice.axis.parameter === axis.parameter)?.value ?? 0
        return { axis, value: nearest(axis.values, wanted) }
      })
    const name = [
      run.name ?? names[r],
      ...slices.map(({ axis, value }) => `${axis.label} = ${formatSetting(value)}`),
    ].join(', ')
    return { run, name, plan: { ...plan, plotted: own ? [own] : [], slices } }
  })
}

function overlayRuns(sliced: ReturnType<typeof sliceRuns>, plan: PlotPlan, settings: FigureSettings): Figure {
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
    const groups = overlays.map(({ name, key, color, plottedAt }) => ({ name, key, color, at: plottedAt }))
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

export function comparisonFigure(runs: OverlaidRun[], settings: FigureSettings): Figure {
  const plan = planComparison(runs, settings)
  const sliced = sliceRuns(runs, plan)
  const figure = overlayRuns(sliced, plan, settings)
  const { alsoDiffering } = nameByDifferences(runs.map(({ study }) => study))
  const findings = joinFindings(
    sliced.map(({ run, name }) => ({ name: `${name}:`, findings: describeFindings(run) })),
  )
  return {
    ...figure,
    findings,
    caption: [figure.caption, describeMaskCount(...runs), alsoDiffering].filter(Boolean).join(' '),
  }
}
