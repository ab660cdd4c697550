// The desktop host.
import { join, resolve } from 'node:path'
import { app, type BrowserWindow } from 'electron'
import { createApiHandler, type ApiHandler } from './api-handler'
import { buildPaths } from './build-paths'
import { nativeDialogs, showProblem } from './desktop/dialogs'
import { lastProject, rememberProject } from './desktop/last-project'
import { installMenu } from './desktop/menu'
import { OPENED_MESSAGE } from './desktop/opened-message'
import { startUtilityWorker } from './desktop/utility-worker'
import { answerCalls, createWindow, sendEvent } from './desktop/window'
import { explain } from './failure'
import { Project } from './project/project'
import { AppService } from './service'
import { WorkerPool } from './workers/pool'

const service = new AppService(new WorkerPool(startUtilityWorker), console.error)

function projectArgument(): string | undefined {
  const words = process.argv.filter((word, i, all) => !word.startsWith('-') && all[i - 1] !== '-r')
  // The executable comes first, and then the app's folder unless the app is packaged.
  return words.slice(process.defaultApp ? 2 : 1).at(-1)
}

async function openFirstProject(window: BrowserWindow): Promise<void> {
  try {
    const folder = projectArgument() ?? lastProject()
    if (!folder) return
    const project = Project.openOrCreate(folder)
    await service.use(project)
    rememberProject(project.folder)
  } catch (error) {
    showProblem(window, explain(error).message)
  }
}

async function chooseFromMenu(window: BrowserWindow, handle: ApiHandler, method: string): Promise<void> {
  const reply = await handle(method, {})
  if (!reply.ok) showProblem(window, reply.message)
  else if (reply.value) sendEvent(window, { type: 'project', project: service.view() })
}

async function start(): Promise<void> {
  await app.whenReady()
  const window = createWindow()
  const handle = createApiHandler(service, nativeDialogs(window))
  answerCalls(window, handle)
  service.subscribe((event) => sendEvent(window, event))
  installMenu((method) => void chooseFromMenu(window, handle, method))
  await openFirstProject(window)
  await window.loadFile(join(buildPaths.pages, 'index.html'))
  console.log(OPENED_MESSAGE)
}

const userData = app.commandLine.getSwitchValue('user-data-dir')
if (userData) app.setPath('userData', resolve(userData))

let isQuitting = false
app.on('window-all-closed', () => app.quit())
// Studies are saved within their call, so only the latest scores can still be unsaved by now.
app.once('will-quit', (event) => {
  event.preventDefault()
  isQuitting = true
  void service.close().finally(() => app.exit())
})
start().catch((error) => {
  if (isQuitting) return
  console.error(explain(error).message)
  app.exit(1)
})
