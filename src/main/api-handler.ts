import {
  requestSchemas,
  type Method,
  type ProjectView,
  type Reply,
  type Request,
  type Results,
} from '../core/api'
import { InputError } from '../core/input-error'
import { summaryCsv } from '../core/results/csv'
import { summarise } from '../core/results/summary'
import { explain } from './failure'
import { portableName, writeWhole } from './files'
import { Project } from './project/project'
import type { AppService } from './service'

/** The only way that a place on disk gets chosen. Each gives undefined when the user cancels. */
export interface Dialogs {
  chooseNewProject(): Promise<string | undefined>
  chooseProject(): Promise<string | undefined>
  chooseCsvFile(suggestedName: string): Promise<string | undefined>
  onProjectOpened(folder: string): void
}

/** Answers a call from the interface. It trusts neither argument, and never rejects. */
export type ApiHandler = (method: unknown, request: unknown) => Promise<Reply<unknown>>

type Handlers = { [M in Method]: (request: Request<M>) => Results[M] | Promise<Results[M]> }

function handlersOf(service: AppService, dialogs?: Dialogs): Handlers {
  function requireDialogs(): Dialogs {
    if (dialogs) return dialogs
    throw new InputError(
      'The browser has one fixed project. Start "hyslab serve" on another folder to change it.',
    )
  }

  async function switchTo(project: Project): Promise<ProjectView> {
    await service.use(project)
    dialogs?.onProjectOpened(project.folder)
    return service.view()
  }

  return {
    session: () => ({
      hasDialogs: dialogs !== undefined,
      project: service.hasProject ? service.view() : null,
    }),
    async newProject() {
      const folder = await requireDialogs().chooseNewProject()
      if (!folder) return null
      if (Project.existsAt(folder))
        throw new InputError(`${folder} already holds a project. Open it, or choose another name.`)
      return switchTo(Project.openOrCreate(folder))
    },
    async openProject() {
      const folder = await requireDialogs().chooseProject()
      return folder ? switchTo(Project.open(folder)) : null
    },
    checkStudy: ({ draft }) => service.checkStudy(draft),
    saveStudy: ({ draft, studyId }) => service.saveStudy(draft, studyId),
    importData: ({ name, bytes }) => service.importData(name, bytes),
    startRun: ({ studyId }) => service.startRun(studyId).info,
    resumeRun: ({ runId }) => service.resumeRun(runId).info,
    cancelRun: ({ runId }) => service.cancelRun(runId),
    summary: ({ runId }) => summarise(service.scores(runId)),
    async exportCsv({ runId }) {
      const table = service.scores(runId)
      const name = `${portableName(table.study.name)}.csv`
      const text = summaryCsv(summarise(table))
      if (!dialogs) return { download: { name, text } }
      const savedTo = await dialogs.chooseCsvFile(name)
      if (savedTo) writeWhole(savedTo, text)
      return { savedTo }
    },
  }
}

function isMethod(method: unknown): method is Method {
  return typeof method === 'string' && Object.hasOwn(requestSchemas, method)
}

export function createApiHandler(service: AppService, dialogs?: Dialogs): ApiHandler {
  const handlers = handlersOf(service, dialogs)
  return async (method, request) => {
    try {
      if (!isMethod(method)) throw new Error('There is no such call.')
      const { data, error } = requestSchemas[method].safeParse(request)
      if (error)
        throw new Error(`The request for ${method} is malformed at "${error.issues[0].path.join('.')}".`)
      const handler = handlers[method] as (request: unknown) => unknown
      return { ok: true, value: await handler(data) }
    } catch (thrown) {
      const error = explain(thrown)
      return {
        ok: false,
        message: error.message,
        problems: error instanceof InputError ? error.problems : [],
      }
    }
  }
}
