import { basename } from 'node:path'
import { encode } from '@msgpack/msgpack'
import { ipcMain, type IpcMainInvokeEvent } from 'electron'
import { catchAsReply } from '../api-handler'
import { openPath } from './project-actions'
import { ProjectWindow } from './project-window'
import { isOwnFile } from './window'

/** Only a window's own top frame may call. */
function callerOf({ sender, senderFrame }: IpcMainInvokeEvent): ProjectWindow {
  // The frame is already gone when a last save arrives from a closing page.
  const isOwnFrame = !senderFrame || (!senderFrame.parent && isOwnFile(senderFrame.url))
  const caller = ProjectWindow.of(sender)
  if (!caller || !isOwnFrame) throw new Error('This page may not call the app.')
  return caller
}

export function answerCalls(): void {
  ipcMain.handle('hyslab:call', async (event, method: unknown, request: unknown) =>
    encode(await callerOf(event).handle(method, request), { ignoreUndefined: true }).slice(),
  )
  // The preload reads the path from a dropped file, which a page cannot forge.
  ipcMain.handle('hyslab:dropped', (event, path: unknown) => {
    const caller = callerOf(event)
    return catchAsReply(async () => {
      await openPath(caller, String(path))
      return caller.session
    })
  })
  ipcMain.handle('hyslab:import', (event, path: unknown) => {
    const { service } = callerOf(event)
    return catchAsReply(() => service.imports.add(service.project, basename(String(path)), String(path)))
  })
}
