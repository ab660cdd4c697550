import { dialog, type BrowserWindow } from 'electron'
import type { Dialogs } from '../api-handler'
import { rememberProject } from './last-project'

export function nativeDialogs(window: BrowserWindow): Dialogs {
  return {
    async chooseNewProject() {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: 'New project',
        buttonLabel: 'Create',
        defaultPath: 'Hysteresis project',
        properties: ['createDirectory'],
      })
      return canceled ? undefined : filePath
    },
    async chooseProject() {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        title: 'Open project',
        properties: ['openDirectory'],
      })
      return canceled ? undefined : filePaths[0]
    },
    async chooseCsvFile(defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: 'Export CSV',
        defaultPath,
        filters: [{ name: 'CSV', extensions: ['csv'] }],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      return canceled ? undefined : filePath
    },
    onProjectOpened: rememberProject,
  }
}

export function showProblem(window: BrowserWindow, detail: string): void {
  void dialog.showMessageBox(window, { type: 'error', message: 'The project could not be opened.', detail })
}
