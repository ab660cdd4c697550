import { BrowserWindow, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import { commands, shortcutOf, type Command } from '../../core/commands'
import { ProjectWindow } from './project-window'

const SEPARATOR: Item = { type: 'separator' }

function itemOf(command: Command): Item {
  const key = shortcutOf(command)
  return {
    id: command,
    label: commands[command].label,
    accelerator: key && `CmdOrCtrl+${key}`,
    // The page listens for the keys itself, as it must in a browser.
    registerAccelerator: false,
    click() {
      const windows = [...ProjectWindow.all]
      const focused =
        windows.find(({ window }) => window === BrowserWindow.getFocusedWindow()) ?? windows.at(-1)
      focused?.send({ type: 'command', command })
    },
  }
}

function menuOf(label: string, ...groups: (Command | Item)[][]): Item {
  const items = groups.map((group) => group.map((item) => (typeof item === 'string' ? itemOf(item) : item)))
  return { label, submenu: items.flatMap((group, g) => (g > 0 ? [SEPARATOR, ...group] : group)) }
}

export function installMenu(): void {
  const isMac = process.platform === 'darwin'
  const roles = (...names: Item['role'][]) => names.map((role): Item => ({ role }))
  const menu = Menu.buildFromTemplate([
    ...(isMac ? roles('appMenu') : []),
    menuOf(
      '&File',
      ['newProject', 'openProject', 'openZip'],
      ['saveProject', 'exportProject'],
      ['importStudy', 'exportStudy'],
      ['closeProject', ...roles(isMac ? 'close' : 'quit')],
    ),
    menuOf('&Edit', ['undo', 'redo'], roles('cut', 'copy', 'paste', 'selectAll')),
    menuOf('&Study', ['newStudy', 'duplicateStudy', 'deleteStudy'], ['run']),
    menuOf(
      '&View',
      ['showGallery', 'showPlayground', 'showQueue'],
      roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
    ),
    ...roles('windowMenu'),
    menuOf('&Help', ['showHelp']),
  ])
  Menu.setApplicationMenu(menu)
}
