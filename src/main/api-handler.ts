import { availableParallelism } from 'node:os'
import { version } from '../../package.json'
import {
  callSchema,
  type Method,
  type Preferences,
  type RecentProject,
  type Reply,
  type Request,
  requestSchemas,
  type Results,
  type Session,
} from '../core/api'
import { InputError } from '../core/base'
import { tablesOf } from '../core/data/file-settings'
import { findBestPoint } from '../core/figures/best-point'
import { drawPage } from '../core/figures/page'
import { tabulatePage } from '../core/figures/page-numbers'
import { withFixedMask } from '../core/laboratory/drive-study'
import { findPickedDrive } from '../core/results/best-drive'
import { listSpreads } from '../core/results/summary'
import { tablePage } from '../core/results/tables'
import type { StudyDraft } from '../core/study/schema'
import { idsOf } from '../core/tasks/metric'
import { deliverAsDownload, deliverToFile, type SaveDialogs } from './delivery'
import type { Export } from './export-item'
import {
  csvExport,
  maskTableExport,
  minorLoopExport,
  projectExport,
  reportExport,
  studyExport,
} from './exports'
import { explain } from './failure'
import {
  figureExport,
  figureNumbersExport,
  figureReportExport,
  gatherMethods,
  methodsExport,
  renderFigure,
} from './figure-exports'
import { drawPlayground, figureInputsOf } from './figures'
import { gatherDevicePage } from './laboratory/device-page'
import { driveExport, planDriveOf, probeExport, readDriveStudy } from './laboratory/drives'
import { addToFit, loadRecording, recogniseRecording } from './laboratory/recordings'
import { comparisonExport, devicePageExport } from './laboratory/reports'
import { confine } from './project/confine'
import { judgeReplication, keepFigure5, replicationParts, startPart } from './replication'
import { loadWarnings } from './runs/run-warnings'
import type { AppService } from './service'

type ProjectMethod =
  | 'newProject'
  | 'openProject'
  | 'openZip'
  | 'openRecent'
  | 'forgetRecent'
  | 'startDraft'
  | 'saveProject'
  | 'closeProject'

export type ProjectActions = { [M in ProjectMethod]: (request: Request<M>) => Promise<void> }

/** What a host adds to the service. Its dialogs are the only way that a place on disk gets chosen. */
export interface Host {
  preferences(): Preferences
  setPreferences(changes: Preferences): void
  /** Takes over a file for the browser to fetch once, and gives its address. */
  offerDownload?(file: string): string
  desktop?: SaveDialogs & { actions: ProjectActions; recent(): RecentProject[] }
}

/** Answers a call from the interface. It trusts neither argument, and never rejects. */
export type ApiHandler = (method: unknown, request: unknown) => Promise<Reply<unknown>>

type Handlers = {
  [M in Method]: (request: Request<M>, signal: AbortSignal) => Results[M] | Promise<Results[M]>
}

export function describeSession(service: AppService, host: Host): Session {
  return {
    hasDialogs: host.desktop !== undefined,
    project: service.hasProject ? service.view() : null,
    recent: host.desktop?.recent() ?? [],
    preferences: { theme: host.preferences().theme ?? 'system', workers: service.pool.size },
    cores: availableParallelism(),
    version,
    progress: Object.fromEntries(service.queue.runs.map(({ info, progress }) => [info.id, progress])),
  }
}

/** `underWay` has the calls that can still be cancelled, by their ids. */
function createHandlers(service: AppService, host: Host, underWay: Map<string, AbortController>): Handlers {
  const { desktop } = host

  function onDesktop<M extends ProjectMethod>(method: M) {
    return async (request: Request<M>) => {
      if (!desktop)
        throw new InputError(
          'The browser has one fixed project. Start "hyslab serve" on another folder to change it.',
        )
      await desktop.actions[method](request)
      return describeSession(service, host)
    }
  }

  const deliver = (item: Export) =>
    desktop ? deliverToFile(item, desktop) : deliverAsDownload(item, host.offerDownload)

  /** Reading checks the device. It goes on as it came, since defaults would hide which thresholds are open. */
  async function readDevice(device: StudyDraft, signal: AbortSignal) {
    const files = await service.data.readFilesOf(
      service.project,
      { task: { kind: 'capacity' }, device },
      signal,
    )
    return { device, data: tablesOf(files) }
  }

  return {
    session: () => describeSession(service, host),
    setPreferences(changes) {
      host.setPreferences(changes)
      if (changes.workers) service.pool.resize(changes.workers)
      return describeSession(service, host)
    },
    newProject: onDesktop('newProject'),
    openProject: onDesktop('openProject'),
    openZip: onDesktop('openZip'),
    openRecent: onDesktop('openRecent'),
    forgetRecent: onDesktop('forgetRecent'),
    startDraft: onDesktop('startDraft'),
    saveProject: onDesktop('saveProject'),
    closeProject: onDesktop('closeProject'),
    cancelCall({ cancelledId }) {
      underWay.get(cancelledId)?.abort()
      return null
    },

    checkStudy: ({ draft }, signal) => service.checkStudy(draft, signal),
    async outlook({ draft }, signal) {
      const { study, data } = await service.resolve(draft, signal)
      const workers = Math.min(service.pool.size, availableParallelism())
      return service.jobs.run('estimate', { study, data, workers }, signal)
    },
    saveStudy: ({ draft, studyId, ties, seen }) => service.saveStudy(draft, studyId, ties, seen),
    keepDraft: ({ draft, studyId, seen }) => service.keepDraft(draft, studyId, seen),
    setStudyDeleted: ({ studyId, isDeleted }) => service.setStudyDeleted(studyId, isDeleted),
    importStudy: ({ name, bytes }) => service.importStudy(name, bytes),
    importData: async ({ name, bytes }) => ({
      file: await service.imports.add(service.project, name, bytes),
    }),
    joinFiles: ({ files }) => service.imports.join(service.project, files),
    discardData({ file }) {
      service.imports.discard(service.project, [file])
      return null
    },
    previewData: ({ file, settings }, signal) =>
      service.data.read('previewData', service.project, file, settings, signal),
    rawText: ({ file, ...part }, signal) =>
      service.jobs.run('readRawText', { path: confine(service.project.folder, file), ...part }, signal),
    fitLoop: async ({ device }, signal) =>
      service.jobs.run('fitLoop', await readDevice(device, signal), signal),
    fitDevice: async ({ device }, signal) =>
      service.jobs.run('fitDevice', await readDevice(device, signal), signal),
    async fitEquations({ draft }, signal) {
      const { data } = await service.resolve(draft, signal)
      return service.jobs.run('fitStudy', { draft, data }, signal)
    },
    bestDrive({ runId }) {
      const { study, realisation } = findPickedDrive(service.results(runId)) ?? {}
      if (!study) return null
      return realisation ? withFixedMask(study, realisation) : study
    },
    async driveRange({ draft }, signal) {
      const { study, data } = await service.resolve(draft, signal)
      return service.jobs.run('describeDriveRange', { study, data }, signal)
    },
    playground: ({ draft }, signal) => drawPlayground(service, draft, signal),

    saveDevice({ deviceId, ...changes }) {
      service.imports.keepFilesOf({ device: changes.measurements })
      return service.project.saveDevice(changes, deviceId)
    },
    setDeviceDeleted: ({ deviceId, isDeleted }) => service.project.setDeviceDeleted(deviceId, isDeleted),
    devicePage: (request, signal) => gatherDevicePage(service, request, signal),
    async planDrive(request, signal) {
      const { summary, isShortened, facts, forecast, warnings } = (
        await planDriveOf(service, request, signal)
      ).plan
      return { summary, isShortened, facts, forecast, warnings }
    },
    driveStudy: ({ driveId }) => readDriveStudy(service.project, driveId),
    recogniseRecording: (request, signal) => recogniseRecording(service, request, signal),
    comparison: ({ runId }) => loadRecording(service, runId),
    addToFit: ({ runId }) => addToFit(service, runId),

    startRun: async ({ studyId }) => (await service.startRun(studyId)).info,
    extendRun: async ({ runId, realisations }) => (await service.extendRun(runId, realisations)).info,
    resumeRun: async ({ runId }) => (await service.resumeRun(runId)).info,
    pauseRun: ({ runId }) => service.stopRun(runId, 'paused'),
    cancelRun: ({ runId }) => service.stopRun(runId, 'cancelled'),
    async replicate({ isQuick }) {
      for (const part of replicationParts(service, isQuick))
        if (part.run?.state !== 'finished') await startPart(service, part)
      keepFigure5(service, isQuick)
      return service.view()
    },
    replication: ({ isQuick }) => judgeReplication(service, isQuick),

    summary({ runId }) {
      const results = service.results(runId)
      return { axes: results.axes, metrics: idsOf(results.metrics), points: listSpreads(results) }
    },
    runWarnings: ({ runId }, signal) => loadWarnings(service, runId, signal),
    bestPoint({ runId, settings }) {
      const results = service.results(runId)
      return { point: findBestPoint(results, settings), realisation: results.pick?.realisation ?? 0 }
    },
    saveFigure: (request) => service.saveFigure(request),
    setFigureDeleted: ({ figureId, isDeleted }) => service.project.setFigureDeleted(figureId, isDeleted),
    figure: ({ figure }, signal) => drawPage(figure, figureInputsOf(service, signal)),
    figureImage: (request) => renderFigure(service, { ...request, format: 'png' }),
    table: async ({ figure, ...view }, signal) =>
      tablePage(await tabulatePage(figure, figureInputsOf(service, signal)), view),
    methods: ({ figure }, signal) => gatherMethods(service, figure, signal),

    exportCsv: (request) => deliver(csvExport(service, request)),
    exportFigure: (request) => deliver(figureExport(service, request)),
    exportFigureNumbers: (request) => deliver(figureNumbersExport(service, request)),
    exportMethods: (request) => deliver(methodsExport(service, request)),
    exportFigureReport: (request) => deliver(figureReportExport(service, request)),
    exportMaskTable: (request) => deliver(maskTableExport(service, request)),
    exportProbe: (request) => deliver(probeExport(request)),
    exportDrive: async (request) =>
      deliver(driveExport(service, await planDriveOf(service, request), request.originId)),
    exportComparison: (request) => deliver(comparisonExport(service, request)),
    exportMinorLoops: async (request) => deliver(await minorLoopExport(service, request)),
    exportDevicePage: (request) => deliver(devicePageExport(service, request)),
    exportStudy: (request) => deliver(studyExport(service, request)),
    exportProject: () => deliver(projectExport(service)),
    exportReport: (request) => deliver(reportExport(service, request)),
  }
}

/** The calls that change the list of studies or figures, and whether that changes which runs are listed. */
const EDITS: Partial<Record<Method, { withRuns: boolean }>> = {
  saveStudy: { withRuns: false },
  keepDraft: { withRuns: false },
  importStudy: { withRuns: false },
  saveFigure: { withRuns: false },
  setFigureDeleted: { withRuns: false },
  setStudyDeleted: { withRuns: true },
  replicate: { withRuns: true },
}

function isMethod(method: unknown): method is Method {
  return typeof method === 'string' && Object.hasOwn(requestSchemas, method)
}

export async function catchAsReply<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { ok: true, value: await work() }
  } catch (thrown) {
    const error = explain(thrown)
    return { ok: false, message: error.message, problems: error instanceof InputError ? error.problems : [] }
  }
}

export function createApiHandler(service: AppService, host: Host): ApiHandler {
  const underWay = new Map<string, AbortController>()
  const handlers = createHandlers(service, host, underWay)
  return (method, request) =>
    catchAsReply(async () => {
      if (!isMethod(method)) throw new Error('There is no such call.')
      const { data, error } = requestSchemas[method].safeParse(request)
      if (error)
        throw new Error(`The request for ${method} is malformed at "${error.issues[0].path.join('.')}".`)
      const [{ callId, pageId }, stopper] = [callSchema.safeParse(request).data ?? {}, new AbortController()]
      if (callId) underWay.set(callId, stopper)
      const handle = handlers[method] as (request: unknown, signal: AbortSignal) => unknown
      try {
        const result = await handle(data, stopper.signal)
        if (EDITS[method]) service.announceEdit(pageId, EDITS[method].withRuns)
        return result
      } finally {
        if (callId) underWay.delete(callId)
      }
    })
}
