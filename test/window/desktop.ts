import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { root, sandboxArgs } from './requirements'
import { Workbench } from './workbench'

/** Starts real Electron, with its settings kept in `scratch`. */
export async function launchDesktop(executablePath: string, scratch: string) {
  const args = ['.', `--user-data-dir=${join(scratch, 'user-data')}`, ...sandboxArgs]
  const app = await _electron.launch({ executablePath, args, cwd: root })
  onTestFinished(() => app.close())
  const bench = new Workbench(await app.firstWindow())
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1100, 700))

  return {
    bench,
    quit: () => app.close(),

    /** Native dialogs are out of Playwright's reach, so they are answered from inside. */
    answerDialogs: (path: string) =>
      app.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = () => Promise.resolve({ canceled: false, filePath })
        dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [filePath] })
      }, path),

    workers: async () =>
      (await app.evaluate((electron) => electron.app.getAppMetrics())).filter(
        ({ type, name, serviceName }) => type === 'Utility' && [name, serviceName].includes('hyslab-worker'),
      ),
  }
}
