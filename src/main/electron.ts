// The desktop host.
import { resolve } from 'node:path'
import { app, nativeTheme, session } from 'electron'
import { appState } from './desktop/app-state'
import { commandWords, runCommand } from './desktop/command'
import { showProblem } from './desktop/dialogs'
import { answerCalls } from './desktop/ipc'
import { installMenu } from './desktop/menu'
import { OPENED_MESSAGE } from './desktop/opened-message'
import { openPath } from './desktop/project-actions'
import { ProjectWindow } from './desktop/project-window'
import { lockDown } from './desktop/window'
import { explain } from './failure'
import { isZipFile } from './project/entries'
import { Project } from './project/project'

function projectArgument(): string | undefined {
  const words = process.argv.filter((word, i, all) => !word.startsWith('-') && all[i - 1] !== '-r')
  // The executable comes first, and then the app's folder unless the app is packaged.
  const path = words.slice(process.defaultApp ? 2 : 1).at(-1)
  return path && resolve(path)
}

async function open(owner: ProjectWindow, path: string): Promise<void> {
  try {
    await (isZipFile(path)
      ? openPath(owner, path)
      : owner.show(Project.openOrCreate(path, owner.tellOfRecovery)))
  } catch (error) {
    showProblem(owner.window, explain(error).message)
  }
}

async function start(path?: string): Promise<void> {
  await app.whenReady()
  lockDown(session.defaultSession)
  nativeTheme.themeSource = appState().preferences.theme ?? 'system'
  answerCalls()
  installMenu()
  const first = new ProjectWindow()
  for (const folder of path ? [path] : appState().open.filter(Project.existsAt)) await open(first, folder)
  await first.load()
  console.log(OPENED_MESSAGE)
}

/** A second start hands its project to the first, which keeps each project in one window. */
async function startAgain(path?: string): Promise<void> {
  const [owner] = ProjectWindow.all
  if (!owner) return
  if (!path) return owner.window.show()
  await open(owner, path)
  owner.announceSession()
}

const userData = app.commandLine.getSwitchValue('user-data-dir')
if (userData) app.setPath('userData', resolve(userData))

const [words, path] = [commandWords(), projectArgument()]
if (words) void runCommand(words)
else if (app.requestSingleInstanceLock({ path })) {
  app.on(
    'second-instance',
    (_event, _words, _folder, data) => void startAgain((data as { path?: string }).path),
  )
  app.on('before-quit', () => (ProjectWindow.isQuitting = true))
  app.on('window-all-closed', () => app.quit())
  // The latest scores, and an edit whose data file is still being read, may be unsaved by now.
  app.once('will-quit', (event) => {
    event.preventDefault()
    void Promise.allSettled(ProjectWindow.closing).then(() => app.exit())
  })
  start(path).catch((error) => {
    if (ProjectWindow.isQuitting) return
    console.error(explain(error).message)
    app.exit(1)
  })
} else {
  console.log(OPENED_MESSAGE)
  app.exit()
}
