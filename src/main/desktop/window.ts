import { fileURLToPath } from 'node:url'
import { BrowserWindow, ipcMain, session, type Session } from 'electron'
import type { AppEvent } from '../../core/api'
import type { ApiHandler } from '../api-handler'
import { buildPaths } from '../build-paths'
import { CONTENT_POLICY } from '../content-policy'
import { isWithin } from '../project/confine'

function isOwnFile(url: string): boolean {
  try {
    return isWithin(buildPaths.pages, fileURLToPath(url))
  } catch {
    return false
  }
}

function lockDown(pages: Session): void {
  pages.setPermissionRequestHandler((_contents, _permission, allow) => allow(false))
  pages.setPermissionCheckHandler(() => false)
  // The spell checker would download its dictionaries.
  pages.setSpellCheckerLanguages([])
  pages.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !isOwnFile(url) }))
  pages.webRequest.onHeadersReceived(({ responseHeaders }, answer) =>
    answer({ responseHeaders: { ...responseHeaders, 'Content-Security-Policy': [CONTENT_POLICY] } }),
  )
}

/** A window that can show nothing but the app's own files. */
export function createWindow(): BrowserWindow {
  lockDown(session.defaultSession)
  const window = new BrowserWindow({
    title: 'Hysteresis Lab',
    width: 1280,
    height: 860,
    minWidth: 800,
    minHeight: 560,
    webPreferences: {
      preload: buildPaths.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  return window
}

/** The one IPC entry. Only the window's own top frame may call. */
export function answerCalls({ webContents }: BrowserWindow, handle: ApiHandler): void {
  ipcMain.handle('hyslab:call', ({ sender, senderFrame }, method: unknown, request: unknown) => {
    // The frame is already gone when a last save arrives from a closing page.
    const isOwnFrame = !senderFrame || (!senderFrame.parent && isOwnFile(senderFrame.url))
    if (sender !== webContents || !isOwnFrame) throw new Error('This page may not call the app.')
    return handle(method, request)
  })
}

export function sendEvent(window: BrowserWindow, event: AppEvent): void {
  if (!window.isDestroyed()) window.webContents.send('hyslab:event', event)
}
