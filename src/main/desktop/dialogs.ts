// Each chooser gives undefined when the user cancels.
import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { app, type BrowserWindow, dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron'
import { appState, remember } from './app-state'

/** Electron starts every dialog in Downloads, unless it is told another place. */
function startingFolder(): string {
  const { lastFolder } = appState()
  if (lastFolder && existsSync(lastFolder)) return lastFolder
  try {
    return app.getPath('documents')
  } catch {
    // Windows cannot name a Documents folder on a share that is out of reach.
    return homedir()
  }
}

function rememberFolderOf(path: string): string {
  remember({ lastFolder: dirname(path) })
  return path
}

async function toSave(
  window: BrowserWindow,
  name: string,
  options: SaveDialogOptions,
): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    ...options,
    defaultPath: join(startingFolder(), name),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  })
  return canceled ? undefined : rememberFolderOf(filePath)
}

async function toOpen(window: BrowserWindow, options: OpenDialogOptions): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    defaultPath: startingFolder(),
  })
  return canceled ? undefined : rememberFolderOf(filePaths[0])
}

export function chooseProjectPlace(window: BrowserWindow, title: string) {
  return toSave(window, 'Hysteresis project', { title })
}

export function chooseProject(window: BrowserWindow) {
  return toOpen(window, { title: 'Open project', properties: ['openDirectory'] })
}

export function chooseZip(window: BrowserWindow) {
  return toOpen(window, { title: 'Open zip file', filters: [{ name: 'Zip', extensions: ['zip'] }] })
}

export function chooseExportFile(window: BrowserWindow, name: string, endings: string[]) {
  const filters = endings.map((ending) => ({ name: ending.toUpperCase(), extensions: [ending] }))
  return toSave(window, name, { title: 'Export', filters })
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
