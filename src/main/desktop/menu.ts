import { BrowserWindow, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { AppEvent } from '../../core/api'
import { type Command, commands, shortcutOf } from '../../core/commands'
import { ProjectWindow } from './project-window'
import { recentEvents, recentSavedProjects } from './recent'

const SEPARATOR: Item = { type: 'separator' }

async function sendToWindow(event: AppEvent): Promise<void> {
  const windows = [...ProjectWindow.all]
  const focused = windows.find(({ window }) => window === BrowserWindow.getFocusedWindow()) ?? windows.at(-1)
  // A page may open a file chooser only just after a gesture, and a click on a native menu does not count as one.
  await focused?.window.webContents.executeJavaScript('', true)
  focused?.send(event)
}

function itemOf(command: Command): Item {
  const key = shortcutOf(command)
  return {
    id: command,
    label: commands[command].label,
    accelerator: key && `CmdOrCtrl+${key}`,
    // The page listens for the keys itself, as it must in a browser. macOS ignores this, and clicks the item for a
    // key that the page has left alone.
    registerAccelerator: false,
    click: () => void sendToWindow({ type: 'command', command }),
  }
}

/** Drafts have no place to show, so only the start screen lists them. */
function recentMenu(): Item {
  const submenu = recentSavedProjects().map(({ id, folder }): Item => ({
    // A single "&" would mark the next letter as a shortcut.
    label: folder.replaceAll('&', '&&'),
    click: () => void sendToWindow({ type: 'openRecent', id }),
  }))
  return { id: 'openRecent', label: 'Open Recent', enabled: submenu.length > 0, submenu }
}

function menuOf(label: string, ...groups: (Command | Item)[][]): Item {
  const items = groups.map((group) => group.map((item) => (typeof item === 'string' ? itemOf(item) : item)))
  return { label, submenu: items.flatMap((group, g) => (g > 0 ? [SEPARATOR, ...group] : group)) }
}

function setMenu(): void {
  const isMac = process.platform === 'darwin'
  const roles = (...names: Item['role'][]) => names.map((role): Item => ({ role }))
  const menu = Menu.buildFromTemplate([
    ...(isMac ? roles('appMenu') : []),
    menuOf(
      '&File',
      ['newProject', 'openProject', recentMenu(), 'openZip'],
      ['saveProject', 'exportProject'],
      ['importStudy', 'exportStudy'],
      ['closeProject', ...roles(isMac ? 'close' : 'quit')],
    ),
    menuOf('&Edit', ['undo', 'redo'], roles('cut', 'copy', 'paste', 'selectAll')),
    menuOf('&Study', ['newStudy', 'duplicateStudy', 'deleteStudy'], ['run'], ['newFigure']),
    menuOf(
      '&View',
      ['showGallery', 'showPlayground', 'showQueue'],
      roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
    ),
    // Outside macOS, the standard window menu has a Zoom item that does nothing.
    isMac ? { role: 'windowMenu' } : menuOf('&Window', roles('minimize', 'close')),
    menuOf('&Help', ['showHelp'], ['showAbout']),
  ])
  Menu.setApplicationMenu(menu)
}

export function installMenu(): void {
  setMenu()
  recentEvents.on('change', setMenu)
}
