// How each kind of source becomes a figure, and the table behind it.
import type { ScoreTable } from '../engine/score-table'
import type { Trace } from '../engine/trace'
import type { WaveformMatch } from '../laboratory/waveform'
import type { Overlay } from '../recordings/overlay'
import { leadsWithScore } from '../results/headline'
import { gatherMaskScores, type RunResults } from '../results/summary'
import {
  maskScoreTable,
  overlayTable,
  stackTables,
  summaryTable,
  type Table,
  traceTable,
} from '../results/tables'
import { confusionTable } from '../results/task-tables'
import type { FigureSettings } from '../study/figure-settings'
import type { Study, StudyDraft } from '../study/schema'
import { nameByDifferences } from '../study/short-names'
import { idsOf } from '../tasks/metric'
import { taskKindOf } from '../tasks/registry'
import { comparisonFigure, planComparison, sliceRuns } from './comparison'
import { deviceFigure } from './device-figure'
import { fitFigure, type FitPlot } from './fit-figure'
import { type EvaluatedMask, maskFigure } from './mask-figure'
import { overlayFigure } from './overlay-figure'
import { planPlots, type PlotPlan } from './plot-plan'
import { plottedMarks, plottedScores, plottedSummary } from './plotted-numbers'
import { recordingFigure } from './recording-figure'
import { runFigure, withTaskPanels } from './run-figure'
import type { FigureSource, MaskChoice, PlotChoices, SourceView } from './sources'
import { taskPanels } from './task-panels'

/** What a host supplies to draw with. The calls that compute go to its workers. */
export interface FigureInputs {
  scores(runId: string): ScoreTable
  /** With the plausible range at the best drive, which may have to be computed first. */
  results(runId: string): RunResults | Promise<RunResults>
  evaluateMask(choice: MaskChoice): Promise<EvaluatedMask>
  traceDevice(draft: StudyDraft): Promise<{ study: Study; trace: Trace | Overlay }>
  replayFit(draft: StudyDraft): Promise<{ study: Study; plot: FitPlot }>
  /** Refuses a run that has no model's waveform to show. */
  matchRecording(runId: string): Promise<{ response: string; waveform: WaveformMatch }>
}

interface SourceKind<S> {
  draw(source: S, settings: FigureSettings, inputs: FigureInputs): Promise<SourceView>
  /** All that the source holds, whatever is drawn of it. */
  tabulate(source: S, inputs: FigureInputs): Promise<Table>
  /** What is drawn. By default the coordinates of its marks. */
  listPlotted?(source: S, settings: FigureSettings, inputs: FigureInputs): Promise<Table>
}

function choicesOf({ metrics, available, ...plan }: PlotPlan): PlotChoices {
  const labels = available.map(({ shortLabel }) => shortLabel)
  return { ...plan, metrics: idsOf(metrics), available: idsOf(available), labels }
}

const overlaidRuns = (runs: { runId: string; name?: string }[], inputs: FigureInputs) =>
  Promise.all(runs.map(async (run) => ({ ...(await inputs.results(run.runId)), ...run })))

/** A run with no sweep also shows the forecast, confusion matrix, singular values or prediction of one of its masks. */
async function loadTaskDetail(runId: string, { onePlot }: FigureSettings, inputs: FigureInputs) {
  const { masks, study, pick } = await inputs.results(runId)
  const { freeRun, confusion, spectra, score } = taskKindOf(study.task)
  const ofTask = freeRun ?? confusion ?? spectra
  if (onePlot || !masks || !(ofTask ?? (leadsWithScore(study) && !score))) return undefined
  const choice = { runId, point: 0, realisation: pick?.realisation ?? 0 }
  const loading = inputs.evaluateMask(choice).then((mask) => ({ ...mask, choice }))
  // A recording's stored scores can still be drawn when its files are gone.
  return ofTask ? loading : loading.catch(() => undefined)
}

const sourceKinds: { [K in FigureSource['kind']]: SourceKind<Extract<FigureSource, { kind: K }>> } = {
  run: {
    async draw({ runId }, settings, inputs) {
      const results = await inputs.results(runId)
      const [figure, mask] = [runFigure(results, settings), await loadTaskDetail(runId, settings, inputs)]
      return {
        figure: mask ? withTaskPanels(figure, mask, settings) : figure,
        layout: choicesOf(planPlots(results, settings)),
        mask: mask && { choice: mask.choice, study: mask.study },
      }
    },
    tabulate: async ({ runId }, inputs) => summaryTable(await inputs.results(runId)),
    async listPlotted({ runId }, settings, inputs) {
      const results = await inputs.results(runId)
      const [plan, mask] = [planPlots(results, settings), await loadTaskDetail(runId, settings, inputs)]
      const table =
        plan.style === 'histogram' && results.masks
          ? plottedScores(results, results.masks, plan)
          : plottedSummary(results, plan)
      // A prediction has a table of its own, `samples`.
      if (!mask || taskPanels(mask.detail, 0, settings).panels.length === 0) return table
      const ofMask = mask.detail.confusion
        ? confusionTable(mask.detail.confusion)
        : plottedMarks(
            withTaskPanels({ ...runFigure(results, settings), panels: [], legend: [] }, mask, settings),
          )
      return stackTables([{ table }, { table: ofMask }])
    },
  },
  comparison: {
    async draw(source, settings, inputs) {
      const runs = await overlaidRuns(source.runs, inputs)
      return {
        figure: comparisonFigure(runs, settings, source.addsHeadline),
        layout: choicesOf(planComparison(runs, settings, source.addsHeadline)),
      }
    },
    async tabulate(source, inputs) {
      const runs = await overlaidRuns(source.runs, inputs)
      const { names } = nameByDifferences(runs.map(({ study }) => study))
      return stackTables(
        runs.map((run, r) => ({ name: run.name ?? names[r], table: summaryTable(run) })),
        'run',
      )
    },
    async listPlotted(source, settings, inputs) {
      const runs = await overlaidRuns(source.runs, inputs)
      const { sliced } = sliceRuns(runs, planComparison(runs, settings, source.addsHeadline))
      return stackTables(
        sliced.map(({ run, name, plan }) => ({ name, table: plottedSummary(run, plan, false) })),
        'run',
      )
    },
  },
  point: {
    async draw(source, settings, inputs) {
      const { study, detail } = await inputs.evaluateMask(source)
      const masks = gatherMaskScores(inputs.scores(source.runId), source.point)
      const target = Math.min(source.target, detail.targets.length - 1)
      const { runId, point, realisation } = source
      return {
        figure: maskFigure(study, masks, detail, target, settings, source.metric),
        mask: { choice: { runId, point, realisation }, study },
      }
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
  recording: {
    async draw({ runId }, settings, inputs) {
      const { response, waveform } = await inputs.matchRecording(runId)
      return { figure: recordingFigure(waveform, response, settings) }
    },
    async tabulate({ runId }, inputs) {
      const { opening, firstStep } = (await inputs.matchRecording(runId)).waveform
      return {
        columns: ['step', 'recorded', 'model'],
        rows: opening.map((pair, i) => [firstStep + i, ...pair]),
      }
    },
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
