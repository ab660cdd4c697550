import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { AppEvent, Transport } from '../core/api'

const transport: Transport = {
  call: (method, request) => ipcRenderer.invoke('hyslab:call', method, request),
  // Electron had `File.path` before it had `webUtils`.
  openDropped: (file) =>
    ipcRenderer.invoke(
      'hyslab:dropped',
      webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
    ),
  subscribe(listener) {
    // The IPC event stays here, because it would hand the page the whole of ipcRenderer.
    const forward = (_: unknown, event: AppEvent) => listener(event)
    ipcRenderer.on('hyslab:event', forward)
    return () => void ipcRenderer.removeListener('hyslab:event', forward)
  },
}

contextBridge.exposeInMainWorld('hyslab', transport)
