// Each chooser gives undefined when the user cancels.
import { type BrowserWindow, dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron'

async function toSave(window: BrowserWindow, options: SaveDialogOptions): Promise<string | undefined> {
  const properties: SaveDialogOptions['properties'] = ['createDirectory', 'showOverwriteConfirmation']
  const { canceled, filePath } = await dialog.showSaveDialog(window, { ...options, properties })
  return canceled ? undefined : filePath
}

async function toOpen(window: BrowserWindow, options: OpenDialogOptions): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, options)
  return canceled ? undefined : filePaths[0]
}

export function chooseProjectPlace(window: BrowserWindow, title: string) {
  return toSave(window, { title, defaultPath: 'Hysteresis project' })
}

export function chooseProject(window: BrowserWindow) {
  return toOpen(window, { title: 'Open project', properties: ['openDirectory'] })
}

export function chooseZip(window: BrowserWindow) {
  return toOpen(window, { title: 'Open zip file', filters: [{ name: 'Zip', extensions: ['zip'] }] })
}

export function chooseExportFile(window: BrowserWindow, defaultPath: string, endings: string[]) {
  const filters = endings.map((ending) => ({ name: ending.toUpperCase(), extensions: [ending] }))
  return toSave(window, { title: 'Export', defaultPath, filters })
}

export async function confirm(
  window: BrowserWindow,
  message: string,
  detail: string,
  yes: string,
  no: string,
): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message,
    detail,
    buttons: [yes, no],
    defaultId: 1,
    cancelId: 1,
  })
  return response === 0
}

export function showProblem(window: BrowserWindow, detail: string): void {
  void dialog.showMessageBox(window, { type: 'error', message: 'The project could not be opened.', detail })
}

export function showRecovery(window: BrowserWindow, detail: string): void {
  void dialog.showMessageBox(window, {
    type: 'warning',
    message: 'The project was read from its backup.',
    detail,
  })
}
