import { Notification, powerSaveBlocker, type BrowserWindow } from 'electron'
import type { RunInfo } from '../../core/api'
import { sum } from '../../core/base'
import type { AppService } from '../service'

const NO_PROGRESS = -1

function announce(window: BrowserWindow, ended: RunInfo[]): void {
  if (window.isFocused()) return
  // macOS shows no notification of an unsigned app, but its icon in the Dock can still ask for attention.
  window.flashFrame(true)
  window.once('focus', () => window.flashFrame(false))
  if (!Notification.isSupported()) return
  const failed = ended.filter(({ state }) => state === 'failed').length
  // A study's name would be read as markup by some notification servers.
  const body = `Finished: ${ended.length - failed}.${failed > 0 ? ` Failed: ${failed}.` : ''}`
  new Notification({ title: 'The run queue is done', body })
    .on('click', () => window.isDestroyed() || window.show())
    .show()
}

/** While runs are queued: progress on the taskbar and no sleep. Afterwards: a notice. */
export function showActivity(window: BrowserWindow, service: AppService): void {
  let blocker: number | undefined
  let ended: RunInfo[] = []
  service.subscribe((event) => {
    if (event.type === 'run' && ['finished', 'failed'].includes(event.run.state)) ended.push(event.run)
    const queued = service.queue.runs.filter(({ info }) => !ended.some(({ id }) => id === info.id))
    const isBusy = queued.length > 0
    if (isBusy) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker)
      blocker = undefined
    }
    if (window.isDestroyed()) return
    const shares = ended.length + sum(queued.map(({ table }) => table.done / table.total))
    window.setProgressBar(isBusy ? shares / (ended.length + queued.length) : NO_PROGRESS)
    if (isBusy || ended.length === 0) return
    announce(window, ended)
    ended = []
  })
}
