import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { BrowserWindow, nativeTheme, type Session } from 'electron'
import { buildPaths } from '../build-paths'
import { CONTENT_POLICY } from '../content-policy'
import { isWithin } from '../project/confine'
import { appState, remember } from './app-state'

/** Copying a figure needs this. Reading the clipboard stays closed. */
const isGranted = (permission: string) => permission === 'clipboard-sanitized-write'

export function isOwnFile(url: string): boolean {
  try {
    return isWithin(buildPaths.pages, fileURLToPath(url))
  } catch {
    return false
  }
}

export function lockDown(pages: Session): void {
  pages.setPermissionRequestHandler((_contents, permission, allow) => allow(isGranted(permission)))
  pages.setPermissionCheckHandler((_contents, permission) => isGranted(permission))
  // The spell checker would download its dictionaries.
  pages.setSpellCheckerLanguages([])
  pages.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !isOwnFile(url) }))
  pages.webRequest.onHeadersReceived(({ responseHeaders }, answer) =>
    answer({ responseHeaders: { ...responseHeaders, 'Content-Security-Policy': [CONTENT_POLICY] } }),
  )
}

/** A window that can show nothing but the app's own files. */
export function createWindow(): BrowserWindow {
  const { width = 1360, height = 880, isMaximized } = appState().window ?? {}
  const window = new BrowserWindow({
    title: 'Hysteresis Lab',
    icon: join(buildPaths.app, 'out/icon.png'),
    width,
    height,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    minWidth: 960,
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
  if (isMaximized) window.maximize()
  window.on('close', () => {
    const { width, height } = window.getNormalBounds()
    remember({ window: { width, height, isMaximized: window.isMaximized() } })
  })
  return window
}
