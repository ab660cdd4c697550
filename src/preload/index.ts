import { contextBridge, ipcRenderer } from 'electron'
import type { AppEvent, Transport } from '../core/api'

const transport: Transport = {
  call: (method, request) => ipcRenderer.invoke('hyslab:call', method, request),
  subscribe(listener) {
    // The IPC event stays here, because it would hand the page the whole of ipcRenderer.
    const forward = (_: unknown, event: AppEvent) => listener(event)
    ipcRenderer.on('hyslab:event', forward)
    return () => void ipcRenderer.removeListener('hyslab:event', forward)
  },
}

contextBridge.exposeInMainWorld('hyslab', transport)
