import { InputError } from '../core/base'
import type { Figure } from '../core/figures/figure'
import { playgroundFigure } from '../core/figures/playground-figure'
import type { FigureInputs } from '../core/figures/source-registry'
import type { MaskChoice } from '../core/figures/sources'
import { figureSettingsSchema, type FigureSettings } from '../core/study/figure-settings'
import { resolveStudy } from '../core/study/resolve'
import type { Study, StudyDraft } from '../core/study/schema'
import { studyAt } from '../core/study/sweep'
import type { MaskRequest } from './jobs/jobs'
import { loadRecording } from './laboratory/recordings'
import { loadRangedResults } from './runs/ranged-results'
import type { AppService } from './service'

export async function prepareMask(
  service: AppService,
  { runId, point, realisation }: MaskChoice,
  signal?: AbortSignal,
): Promise<MaskRequest> {
  const table = service.scores(runId)
  if (point >= table.points || realisation >= table.realisationsAt(point))
    throw new InputError(`The run has no mask ${realisation} at this point. Masks are numbered from 0.`)
  return {
    study: studyAt(table.study, table.axes, point),
    realisation,
    data: await service.readRunData(runId, signal),
  }
}

export function figureInputsOf(service: AppService, signal?: AbortSignal): FigureInputs {
  return {
    scores: (runId) => service.scores(runId),
    results: (runId) => loadRangedResults(service, runId),
    async evaluateMask(choice) {
      const request = await prepareMask(service, choice, signal)
      return { study: request.study, detail: await service.jobs.run('evaluateMask', request, signal) }
    },
    async replayFit(draft) {
      const { study, data } = await service.resolve(draft, signal)
      return { study, plot: await service.jobs.run('replayFit', { study, data }, signal) }
    },
    async matchRecording(runId) {
      const { response, waveform } = (await loadRecording(service, runId)) ?? {}
      if (response && waveform) return { response, waveform }
      throw new InputError(
        `Run ${runId} scores no recording of a drive that was exported from a fitted device.`,
      )
    },
    async traceDevice(draft) {
      const { study, data } = await service.resolve(draft, signal)
      return { study, trace: await service.jobs.run('traceDevice', { study, realisation: 0, data }, signal) }
    },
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
export async function drawPlayground(
  { jobs }: AppService,
  draft: StudyDraft,
  signal: AbortSignal,
): Promise<Figure> {
  const study = resolveStudy(draft)
  const capacity = resolveStudy({
    task: { kind: 'capacity' },
    device: study.device,
    input: study.input,
    seed: study.seed,
  })
  const evaluate = async (study: Study) => ({
    study,
    detail: await jobs.run('evaluateMask', { study, realisation: 0 }, signal),
  })
  const trace = await jobs.run('traceDevice', { study: capacity, realisation: 0 }, signal)
  if ('parts' in trace) throw new InputError('The playground needs a simulated device.')
  return playgroundFigure(trace, await evaluate(capacity), await evaluate(study))
}
