import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { onTestFinished, test as plainTest } from 'vitest'
import { remove } from '../../src/main/disk'
import { makeTemporaryFolder } from '../main/hyslab'
import { scratchFolder } from './project-files'
import { requireElectron, root, sandboxArgs } from './requirements'
import { Workbench } from './workbench'

/**
 * Playwright's `evaluate` breaks into a busy main process, and its answer may then be collected as garbage before it is
 * sent. So the code waits for a turn of its own, as a user's action does.
 */
function evaluateInTurn(app) {
  const evaluate = app.evaluate.bind(app)
  app.evaluate = (code, argument) =>
    evaluate(
      async (electron, [source, given]) => {
        await new Promise((wake) => setTimeout(wake))
        return eval(`(${source})`)(electron, given)
      },
      [String(code), argument],
    )
}

/** Starts real Electron, with its settings kept in `folder`. */
async function launchDesktop(executablePath: string, folder: string, extraArgs = []) {
  const args = ['.', `--user-data-dir=${join(folder, 'user-data')}`, ...sandboxArgs, ...extraArgs]
  const app = await _electron.launch({ executablePath, args, cwd: root })
  evaluateInTurn(app)
  /** Answers every question with the button of this number, and keeps the questions. */
  const answerQuestions = (response) =>
    app.evaluate(({ dialog }, response) => {
      globalThis.questions = []
      dialog.showMessageBox = async (_, { message }) => (globalThis.questions.push(message), { response })
    }, response)
  await answerQuestions(0)
  const bench = new Workbench(await app.firstWindow())

  return {
    app,
    bench,
    answerQuestions,
    questions: () => app.evaluate(() => globalThis.questions),
    chooseMenuItem: (id) =>
      app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id),
    quit: () => app.close(),
    async end() {
      await answerQuestions(0).catch(() => 'It has quit already.')
      await app.close()
    },

    /** Native dialogs are out of Playwright's reach, so they are answered from inside. */
    answerDialogs: (path: string) =>
      app.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = dialog.showOpenDialog = async (_, { defaultPath }) => {
          globalThis.dialogStart = defaultPath
          return { canceled: false, filePath, filePaths: [filePath] }
        }
      }, path),
    dialogStart: () => app.evaluate(() => globalThis.dialogStart),

    workers: async () =>
      (await app.evaluate((electron) => electron.app.getAppMetrics())).filter(
        ({ type, name, serviceName }) => type === 'Utility' && [name, serviceName].includes('hyslab-worker'),
      ),
  }
}

/** The smallest size that the interface is made for. */
const makeSmall = ({ app }) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1100, 700))

/** A first start, in an app that ends with the test. */
export async function startApp(context, extraArgs = []) {
  const [electron, scratch] = [requireElectron(context), scratchFolder()]
  async function launch(args?) {
    const desktop = await launchDesktop(electron, scratch, args)
    onTestFinished(desktop.end)
    return desktop
  }
  const desktop = await launch(extraArgs)
  await makeSmall(desktop)
  return { ...desktop, electron, scratch, relaunch: () => launch() }
}

/** Leaves the app as a first start finds it: with no project, no drafts and a fresh page. */
async function tidy({ bench, answerQuestions, chooseMenuItem }, folder) {
  await answerQuestions(0)
  await chooseMenuItem('closeProject')
  await bench.page.getByRole('heading', { name: 'No project' }).waitFor()
  remove(join(folder, 'user-data/drafts'))
  await bench.page.reload()
  bench.errors.length = 0
}

/**
 * The start screen of an app that journeys take in turn, since starting Electron and its workers takes seconds.
 * A journey that changes the app's own settings, or tests its start, needs {@link startApp}.
 */
async function borrowApp(context, shared) {
  const [electron, scratch] = [requireElectron(context), scratchFolder()]
  const relaunch = async () => (shared.desktop = await launchDesktop(electron, shared.folder))
  if (!shared.desktop) {
    await makeSmall(await relaunch())
    // Journeys leave long runs going while they look at something else, and those would take every core.
    await shared.desktop.bench.page.evaluate(() => window.hyslab.call('setPreferences', { workers: 1 }))
  }
  onTestFinished(async ({ task }) => {
    const { desktop } = shared
    // Only a tidy app is passed on, so that one failure does not fail the next journey too.
    shared.desktop = undefined
    try {
      if (task.result.state === 'fail') return
      await tidy(desktop, shared.folder)
      shared.desktop = desktop
    } finally {
      if (!shared.desktop) {
        await desktop.end()
        remove(join(shared.folder, 'user-data'))
      }
    }
  })
  return { ...shared.desktop, scratch, relaunch }
}

export async function withNewProject(desktop) {
  const project = join(desktop.scratch, 'Memristor')
  await desktop.answerDialogs(project)
  await desktop.bench.press('New project…')
  await desktop.bench.page.getByRole('heading', { name: 'Memristor' }).waitFor()
  return { ...desktop, project }
}

export async function withNewStudy(desktop) {
  const opened = await withNewProject(desktop)
  await desktop.bench.press('New study')
  return opened
}

/** A test that may ask for the shared app: at its `startScreen`, or with a `newStudy` in a new project. */
export const test = plainTest
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern.
  .extend('shared', { scope: 'worker' }, ({}, { onCleanup }) => {
    const shared = { folder: makeTemporaryFolder('hyslab-shared-'), desktop: undefined }
    onCleanup(async () => {
      await shared.desktop?.end()
      remove(shared.folder)
    })
    return shared
  })
  .extend('startScreen', ({ shared, skip }) => borrowApp({ skip }, shared))
  .extend('newStudy', ({ startScreen }) => withNewStudy(startScreen))
