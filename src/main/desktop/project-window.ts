import { basename, join } from 'node:path'
import { type BrowserWindow, nativeTheme, type WebContents } from 'electron'
import type { AppEvent, RunInfo, Session } from '../../core/api'
import { type ApiHandler, createApiHandler, describeSession, type Host } from '../api-handler'
import { buildPaths } from '../build-paths'
import { explain } from '../failure'
import type { Project } from '../project/project'
import { AppService } from '../service'
import { showActivity } from './activity'
import { appState, remember } from './app-state'
import { chooseExportFile, confirm, showRecovery } from './dialogs'
import { isDraft } from './drafts'
import { projectActions } from './project-actions'
import { addRecent, recentProjects } from './recent'
import { startUtilityWorker } from './utility-worker'
import { createWindow } from './window'

/** A window with its own project and workers. No project is ever in two. */
export class ProjectWindow {
  static readonly all = new Set<ProjectWindow>()
  /** Windows whose latest scores and edits are still being saved. */
  static readonly closing = new Set<Promise<void>>()
  /** Closing the windows one by one on the way out must not shorten the list of those to reopen. */
  static isQuitting = false

  readonly window: BrowserWindow = createWindow()
  readonly service = new AppService(startUtilityWorker, appState().preferences.workers, console.error)
  readonly handle: ApiHandler
  private readonly host: Host
  private isCloseConfirmed = false

  constructor() {
    const { window, service } = this
    this.host = {
      preferences: () => appState().preferences,
      setPreferences: (changes) => {
        remember({ preferences: { ...appState().preferences, ...changes } })
        nativeTheme.themeSource = appState().preferences.theme ?? 'system'
        for (const other of ProjectWindow.all) if (other !== this) other.announceSession()
      },
      desktop: {
        actions: projectActions(this),
        recent: recentProjects,
        chooseFile: (name, endings) => chooseExportFile(window, name, endings),
        mayReplace: (file) =>
          confirm(window, `Replace ${basename(file)}?`, `${file} exists already.`, 'Replace', 'Cancel'),
      },
    }
    this.handle = createApiHandler(service, this.host)
    service.subscribe((event) => this.send(event))
    showActivity(window, service)
    ProjectWindow.all.add(this)
    window.on('close', (event) => this.confirmClosing(event))
    window.on('closed', () => this.release())
  }

  static of(contents: WebContents): ProjectWindow | undefined {
    return [...ProjectWindow.all].find(
      ({ window }) => !window.isDestroyed() && window.webContents === contents,
    )
  }

  get folder(): string | undefined {
    return this.service.hasProject ? this.service.project.folder : undefined
  }

  get session(): Session {
    return describeSession(this.service, this.host)
  }

  windowOf(folder: string): ProjectWindow | undefined {
    return [...ProjectWindow.all].find((other) => other.folder === folder)
  }

  readonly tellOfRecovery = (message: string): void => showRecovery(this.window, message)

  load(): Promise<void> {
    return this.window.loadFile(join(buildPaths.pages, 'index.html'))
  }

  send(event: AppEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send('hyslab:event', event)
  }

  announceSession(): void {
    this.send({ type: 'session', session: this.session })
  }

  /** In the window that has it already, else in this one if it is free, else in a new one. */
  async show(project: Project): Promise<void> {
    const holder = this.windowOf(project.folder)
    if (holder) return holder.window.show()
    if (!this.folder) return this.switchTo(project)
    const other = new ProjectWindow()
    await other.switchTo(project)
    await other.load()
  }

  /** Whatever was running when the project was last closed goes on. */
  async switchTo(project?: Project): Promise<void> {
    await this.service.use(project)
    this.rememberOpenProjects()
    if (!project) return
    project.isDraft = isDraft(project.folder)
    addRecent(project.folder)
    // The window does not wait for the runs' data files to be read.
    void this.resumeInterrupted(this.service.view().runs.reverse())
  }

  private async resumeInterrupted(runs: RunInfo[]): Promise<void> {
    const { service } = this
    for (const { id } of runs.filter(({ state }) => state === 'interrupted'))
      try {
        await service.readRunData(id)
        // The user may have cancelled the run meanwhile.
        if (service.runInfo(id).state === 'interrupted') await service.resumeRun(id)
      } catch (error) {
        // The run stays interrupted, and its Resume button gives the reason.
        console.error(explain(error).message)
      }
  }

  async mayStop(verb: string): Promise<boolean> {
    if (this.service.queue.runs.length === 0) return true
    const detail = 'Its results so far are kept, and it goes on when you open the project again.'
    return confirm(this.window, 'A run is in progress.', detail, verb, 'Keep running')
  }

  private confirmClosing(event: Electron.Event): void {
    if (this.isCloseConfirmed || this.service.queue.runs.length === 0) return
    event.preventDefault()
    const wasQuitting = ProjectWindow.isQuitting
    void this.mayStop(wasQuitting ? 'Quit' : 'Close').then((isConfirmed) => {
      this.isCloseConfirmed = isConfirmed
      ProjectWindow.isQuitting &&= isConfirmed
      if (isConfirmed && !this.window.isDestroyed()) this.window.close()
    })
  }

  private release(): void {
    ProjectWindow.all.delete(this)
    if (ProjectWindow.all.size > 0 && !ProjectWindow.isQuitting) this.rememberOpenProjects()
    const saved = this.service.close().finally(() => ProjectWindow.closing.delete(saved))
    ProjectWindow.closing.add(saved)
  }

  private rememberOpenProjects(): void {
    remember({ open: [...ProjectWindow.all].flatMap(({ folder }) => folder ?? []) })
  }
}
