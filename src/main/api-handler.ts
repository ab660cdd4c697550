import { availableParallelism } from 'node:os'
import {
  requestSchemas,
  type Exported,
  type Method,
  type Preferences,
  type RecentProject,
  type Reply,
  type Request,
  type Results,
  type Session,
} from '../core/api'
import { requireTable } from '../core/data/file-settings'
import { InputError } from '../core/input-error'
import { tablePage } from '../core/results/tables'
import {
  csvExport,
  driveExport,
  figureExport,
  maskTableExport,
  projectExport,
  reportExport,
  studyExport,
  type Export,
} from './exports'
import { explain } from './failure'
import { figureOf, playgroundOf, tableOf } from './figures'
import { writeWhole } from './files'
import { replicationOf, replicationParts, startPart } from './replication'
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
  desktop?: {
    actions: ProjectActions
    recent(): RecentProject[]
    /** Undefined when the user cancels. */
    chooseFile(suggestedName: string): Promise<string | undefined>
  }
}

/** Answers a call from the interface. It trusts neither argument, and never rejects. */
export type ApiHandler = (method: unknown, request: unknown) => Promise<Reply<unknown>>

type Handlers = { [M in Method]: (request: Request<M>) => Results[M] | Promise<Results[M]> }

export function sessionOf(service: AppService, host: Host): Session {
  return {
    hasDialogs: host.desktop !== undefined,
    project: service.hasProject ? service.view() : null,
    recent: host.desktop?.recent() ?? [],
    preferences: { theme: host.preferences().theme ?? 'system', workers: service.pool.size },
    cores: availableParallelism(),
    progress: Object.fromEntries(service.queue.runs.map(({ info, progress }) => [info.id, progress])),
  }
}

function handlersOf(service: AppService, host: Host): Handlers {
  const { desktop } = host

  function onDesktop<M extends ProjectMethod>(method: M) {
    return async (request: Request<M>) => {
      if (!desktop)
        throw new InputError(
          'The browser has one fixed project. Start "hyslab serve" on another folder to change it.',
        )
      await desktop.actions[method](request)
      return sessionOf(service, host)
    }
  }

  async function deliver({ name, make }: Export): Promise<Exported> {
    const savedTo = await desktop?.chooseFile(name)
    if (desktop && !savedTo) return {}
    const { bytes, warning } = await make()
    if (!savedTo) return { download: { name, bytes }, warning }
    writeWhole(savedTo, bytes)
    return { savedTo, warning }
  }

  return {
    session: () => sessionOf(service, host),
    setPreferences(changes) {
      host.setPreferences(changes)
      if (changes.workers) service.pool.resize(changes.workers)
      return sessionOf(service, host)
    },
    newProject: onDesktop('newProject'),
    openProject: onDesktop('openProject'),
    openZip: onDesktop('openZip'),
    openRecent: onDesktop('openRecent'),
    forgetRecent: onDesktop('forgetRecent'),
    startDraft: onDesktop('startDraft'),
    saveProject: onDesktop('saveProject'),
    closeProject: onDesktop('closeProject'),

    checkStudy: ({ draft }) => service.checkStudy(draft),
    outlook({ draft }) {
      const { study, data } = service.resolve(draft)
      return service.side.ask('outlook', study, data, Math.min(service.pool.size, availableParallelism()))
    },
    saveStudy: ({ draft, studyId }) => service.saveStudy(draft, studyId),
    setStudyDeleted: ({ studyId, isDeleted }) => service.setStudyDeleted(studyId, isDeleted),
    importStudy: ({ name, bytes }) => service.importStudy(name, bytes),
    importData: ({ name, bytes }) => ({ file: service.project.data.add(name, bytes) }),
    previewData: ({ file, settings }) =>
      service.side.ask('preview', service.project.data.pathOf(file), settings),
    fitLoop({ device }) {
      const table = requireTable(
        service.project.data.of({ task: { kind: 'capacity' }, device }).device?.table,
        'device.file',
      )
      // The study's schema has passed it, and its defaults would hide which thresholds were left open.
      return service.side.ask('loopReport', device, table)
    },
    playground: ({ draft }) => playgroundOf(service, draft),

    startRun: ({ studyId }) => service.startRun(studyId).info,
    extendRun: ({ runId, realisations }) => service.extendRun(runId, realisations).info,
    resumeRun: ({ runId }) => service.resumeRun(runId).info,
    pauseRun: ({ runId }) => service.stopRun(runId, 'paused'),
    cancelRun: ({ runId }) => service.stopRun(runId, 'cancelled'),
    replicate({ isQuick }) {
      for (const part of replicationParts(service, isQuick))
        if (part.run?.state !== 'finished') startPart(service, part)
      return service.view()
    },
    replication: ({ isQuick }) => replicationOf(service, isQuick),

    summary({ runId }) {
      const { axes, metrics, points } = service.results(runId)
      return { axes, metrics, points }
    },
    figure: ({ source, settings }) => figureOf(service, source, settings),
    figureImage: (request) => figureExport(service, { ...request, format: 'png' }).make(),
    table: async ({ source, ...view }) => tablePage(await tableOf(service, source), view),

    exportCsv: (request) => deliver(csvExport(service, request)),
    exportFigure: (request) => deliver(figureExport(service, request)),
    exportMaskTable: (request) => deliver(maskTableExport(service, request)),
    exportDrive: (request) => deliver(driveExport(service, request)),
    exportStudy: (request) => deliver(studyExport(service, request)),
    exportProject: () => deliver(projectExport(service)),
    exportReport: (request) => deliver(reportExport(service, request)),
  }
}

function isMethod(method: unknown): method is Method {
  return typeof method === 'string' && Object.hasOwn(requestSchemas, method)
}

export async function replyOf<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { ok: true, value: await work() }
  } catch (thrown) {
    const error = explain(thrown)
    return { ok: false, message: error.message, problems: error instanceof InputError ? error.problems : [] }
  }
}

export function createApiHandler(service: AppService, host: Host): ApiHandler {
  const handlers = handlersOf(service, host)
  return (method, request) =>
    replyOf(() => {
      if (!isMethod(method)) throw new Error('There is no such call.')
      const { data, error } = requestSchemas[method].safeParse(request)
      if (error)
        throw new Error(`The request for ${method} is malformed at "${error.issues[0].path.join('.')}".`)
      return (handlers[method] as (request: unknown) => unknown)(data)
    })
}
