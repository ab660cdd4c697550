import { Menu, type MenuItemConstructorOptions } from 'electron'

export function installMenu(choose: (method: 'newProject' | 'openProject') => void): void {
  const appMenu: MenuItemConstructorOptions[] = process.platform === 'darwin' ? [{ role: 'appMenu' }] : []
  const menu = Menu.buildFromTemplate([
    ...appMenu,
    {
      label: '&File',
      submenu: [
        { label: '&New Project…', accelerator: 'CmdOrCtrl+N', click: () => choose('newProject') },
        { label: '&Open Project…', accelerator: 'CmdOrCtrl+O', click: () => choose('openProject') },
        { type: 'separator' },
        { role: process.platform === 'darwin' ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [{ role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
    },
    { role: 'windowMenu' },
  ])
  Menu.setApplicationMenu(menu)
}
