import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { scratchFolder } from './project-files'
import { requireElectron, root, sandboxArgs } from './requirements'
import { Workbench } from './workbench'

/** Starts real Electron, with its settings kept in `scratch`. */
async function launchDesktop(executablePath: string, scratch: string, extraArgs = []) {
  const args = ['.', `--user-data-dir=${join(scratch, 'user-data')}`, ...sandboxArgs, ...extraArgs]
  const app = await _electron.launch({ executablePath, args, cwd: root })
  /** Answers every question with the button of this number, and keeps the questions. */
  const answerQuestions = (response) =>
    app.evaluate(({ dialog }, response) => {
      globalThis.questions = []
      dialog.showMessageBox = async (_, { message }) => (globalThis.questions.push(message), { response })
    }, response)
  await answerQuestions(0)
  onTestFinished(async () => {
    await answerQuestions(0).catch(() => 'It has quit already.')
    await app.close()
  })
  const bench = new Workbench(await app.firstWindow())

  return {
    app,
    bench,
    answerQuestions,
    questions: () => app.evaluate(() => globalThis.questions),
    chooseMenuItem: (id) =>
      app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id),
    quit: () => app.close(),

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

/** A first start, at the smallest size that the interface is made for. */
export async function startApp(context, extraArgs = []) {
  const electron = requireElectron(context)
  const scratch = scratchFolder()
  const desktop = await launchDesktop(electron, scratch, extraArgs)
  await desktop.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setContentSize(1100, 700),
  )
  return { ...desktop, electron, scratch, relaunch: () => launchDesktop(electron, scratch) }
}

export async function withNewStudy(context) {
  const desktop = await startApp(context)
  const project = join(desktop.scratch, 'Memristor')
  await desktop.answerDialogs(project)
  await desktop.bench.press('New project…')
  await desktop.bench.page.getByRole('heading', { name: 'Memristor' }).waitFor()
  await desktop.bench.press('New study')
  return { ...desktop, project }
}
