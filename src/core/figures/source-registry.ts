// How each kind of source becomes a figure, and the table behind it.
import type { ScoreTable } from '../engine/score-table'
import type { Trace } from '../engine/trace'
import type { Overlay } from '../fitting/alignment/overlay'
import { gatherMaskScores, type RunResults } from '../results/summary'
import {
  comparisonTable,
  maskScoreTable,
  overlayTable,
  summaryTable,
  type Table,
  traceTable,
} from '../results/tables'
import type { FigureSettings } from '../study/figure-settings'
import type { Study, StudyDraft } from '../study/schema'
import { idsOf } from '../tasks/metric'
import { taskKindOf } from '../tasks/registry'
import { comparisonFigure, planComparison } from './comparison'
import { deviceFigure } from './device-figure'
import { fitFigure, type FitPlot } from './fit-figure'
import { type EvaluatedMask, maskFigure } from './mask-figure'
import { overlayFigure } from './overlay-figure'
import { planPlots, type PlotPlan } from './plot-plan'
import { runFigure, withFreeRun } from './run-figure'
import type { FigureSource, FigureView, MaskChoice, PlotChoices } from './sources'

/** What a host supplies to draw with. The calls that compute go to its workers. */
export interface FigureInputs {
  scores(runId: string): ScoreTable
  results(runId: string): RunResults
  evaluateMask(choice: MaskChoice): Promise<EvaluatedMask>
  traceDevice(draft: StudyDraft): Promise<{ study: Study; trace: Trace | Overlay }>
  replayFit(draft: StudyDraft): Promise<{ study: Study; plot: FitPlot }>
}

interface SourceKind<S> {
  draw(source: S, settings: FigureSettings, inputs: FigureInputs): Promise<FigureView>
  tabulate(source: S, inputs: FigureInputs): Promise<Table>
}

function choicesOf({ metrics, available, ...plan }: PlotPlan): PlotChoices {
  const labels = available.map(({ shortLabel }) => shortLabel)
  return { ...plan, metrics: idsOf(metrics), available: idsOf(available), labels }
}

const namedResults = (runs: { runId: string; name: string }[], inputs: FigureInputs) =>
  runs.map(({ runId, name }) => ({ ...inputs.results(runId), name }))

const sourceKinds: { [K in FigureSource['kind']]: SourceKind<Extract<FigureSource, { kind: K }>> } = {
  run: {
    async draw({ runId }, settings, inputs) {
      const results = inputs.results(runId)
      const [figure, layout] = [runFigure(results, settings), choicesOf(planPlots(results, settings))]
      if (!results.masks || !taskKindOf(results.study.task).freeRun) return { figure, layout }
      const { detail } = await inputs.evaluateMask({
        runId,
        point: 0,
        realisation: results.pick?.realisation ?? 0,
      })
      return { figure: withFreeRun(figure, detail, settings), layout }
    },
    tabulate: async ({ runId }, inputs) => summaryTable(inputs.results(runId)),
  },
  comparison: {
    async draw(source, settings, inputs) {
      const runs = namedResults(source.runs, inputs)
      return { figure: comparisonFigure(runs, settings), layout: choicesOf(planComparison(runs, settings)) }
    },
    tabulate: async ({ runs }, inputs) => comparisonTable(namedResults(runs, inputs)),
  },
  point: {
    async draw(source, settings, inputs) {
      const { study, detail } = await inputs.evaluateMask(source)
      const masks = gatherMaskScores(inputs.scores(source.runId), source.point)
      const target = Math.min(source.target, detail.targets.length - 1)
      return { figure: maskFigure(study, masks, detail, target, settings) }
    },
    tabulate: async ({ runId, point }, inputs) =>
      maskScoreTable(gatherMaskScores(inputs.scores(runId), point)),
  },
  fit: {
    async draw({ draft }, settings, inputs) {
      const { study, plot } = await inputs.replayFit(draft)
      return { figure: fitFigure(study, plot, settings) }
    },
    tabulate: async ({ draft }, inputs) => ({
      columns: ['drive', 'response', 'prediction'],
      rows: (await inputs.replayFit(draft)).plot.rows.filter((row) => row !== null),
    }),
  },
  device: {
    async draw({ draft }, settings, inputs) {
      const { study, trace } = await inputs.traceDevice(draft)
      return {
        figure:
          'parts' in trace ? overlayFigure(study, trace, settings) : deviceFigure(study, trace, settings),
      }
    },
    async tabulate({ draft }, inputs) {
      const { trace } = await inputs.traceDevice(draft)
      return 'parts' in trace ? overlayTable(trace) : traceTable(trace)
    },
  },
}

export const sourceKindOf = ({ kind }: FigureSource): SourceKind<FigureSource> => sourceKinds[kind]
