import { comparisonFigure, comparisonLayout } from '../core/figures/comparison'
import { deviceFigure } from '../core/figures/device-figure'
import type { Figure } from '../core/figures/figure'
import { layoutOf } from '../core/figures/layout'
import { maskFigure } from '../core/figures/mask-figure'
import { playgroundFigure } from '../core/figures/playground-figure'
import { runFigure, withFreeRun } from '../core/figures/run-figure'
import { figureSettingsSchema, type FigureSettings } from '../core/figures/settings'
import type { FigureSource, FigureView } from '../core/figures/sources'
import { InputError } from '../core/input-error'
import { maskScoresOf } from '../core/results/summary'
import { comparisonTable, maskScoreTable, summaryTable, traceTable, type Table } from '../core/results/tables'
import { resolveStudy } from '../core/study/resolve'
import type { StudyDraft } from '../core/study/schema'
import { studyAt } from '../core/study/sweep'
import { taskKindOf } from '../core/tasks/registry'
import type { Training } from './errands/errands'
import type { AppService } from './service'

export function trainingOf(
  service: AppService,
  { runId, point, realisation }: { runId: string; point: number; realisation: number },
): Training {
  const table = service.scores(runId)
  if (point >= table.points || realisation >= table.realisationsAt(point))
    throw new InputError(`The run has no mask ${realisation} at this point. Masks are numbered from 0.`)
  return {
    study: studyAt(table.study, table.axes, point),
    realisation,
    data: service.dataOfRun(runId),
  }
}

async function traceOf(service: AppService, draft: StudyDraft) {
  const { study, data } = service.resolve(draft)
  return { study, trace: await service.side.ask('trace', { study, realisation: 0, data }) }
}

function namedResults(service: AppService, runs: { runId: string; name: string }[]) {
  return runs.map(({ runId, name }) => ({ ...service.results(runId), name }))
}

export async function figureOf(
  service: AppService,
  source: FigureSource,
  settings: FigureSettings,
): Promise<FigureView> {
  switch (source.kind) {
    case 'run': {
      const results = service.results(source.runId)
      const [figure, layout] = [runFigure(results, settings), layoutOf(results, settings)]
      if (!results.masks || !taskKindOf(results.study.task).freeRun) return { figure, layout }
      const training = trainingOf(service, {
        ...source,
        point: 0,
        realisation: results.pick?.realisation ?? 0,
      })
      return { figure: withFreeRun(figure, await service.side.ask('detail', training), settings), layout }
    }
    case 'comparison': {
      const runs = namedResults(service, source.runs)
      return { figure: comparisonFigure(runs, settings), layout: comparisonLayout(runs, settings) }
    }
    case 'point': {
      const training = trainingOf(service, source)
      const { task } = training.study
      const target = Math.min(source.target, taskKindOf(task).targetNames(task).length - 1)
      const masks = maskScoresOf(service.scores(source.runId), source.point)
      const detail = await service.side.ask('detail', training)
      return { figure: maskFigure(training.study, masks, detail, target, settings) }
    }
    case 'device': {
      const { study, trace } = await traceOf(service, source.draft)
      return { figure: deviceFigure(study, trace, settings) }
    }
  }
}

export async function tableOf(service: AppService, source: FigureSource): Promise<Table> {
  switch (source.kind) {
    case 'run':
      return summaryTable(service.results(source.runId))
    case 'comparison':
      return comparisonTable(namedResults(service, source.runs))
    case 'point':
      return maskScoreTable(maskScoresOf(service.scores(source.runId), source.point))
    case 'device':
      return traceTable((await traceOf(service, source.draft)).trace)
  }
}

/** A run is drawn with its study's figure settings as they are now. */
export function figureSettingsOf(service: AppService, runId: string): FigureSettings {
  const { studyId, study } = service.runInfo(runId)
  const saved = service.project.studies().find(({ id }) => id === studyId)
  return saved
    ? (figureSettingsSchema.safeParse(saved.draft.figure ?? {}).data ?? study.figure)
    : study.figure
}

/** The first mask of a forecasting study, beside the capacities of the same device and drive. */
export async function playgroundOf({ side }: AppService, draft: StudyDraft): Promise<Figure> {
  const study = resolveStudy(draft)
  const capacity = resolveStudy({
    task: { kind: 'capacity' },
    device: study.device,
    input: study.input,
    seed: study.seed,
  })
  const [trace, capacities, forecast] = await Promise.all([
    side.ask('trace', { study: capacity, realisation: 0 }),
    side.ask('detail', { study: capacity, realisation: 0 }),
    side.ask('detail', { study, realisation: 0 }),
  ])
  return playgroundFigure(study, trace, capacities, forecast)
}
