import { EventEmitter } from 'node:events'
import { statSync } from 'node:fs'
import { basename } from 'node:path'
import type { RecentProject } from '../../core/api'
import { sha256 } from '../files'
import { Project } from '../project/project'
import { appState, remember } from './app-state'
import { allDrafts, isDraft } from './drafts'

const MOST_RECENT = 12

/** Tells of a `change` to the list, which the menu follows. */
export const recentEvents = new EventEmitter()

/** Drafts have no name of their own, so the list tells them apart by their first device or study. */
function draftName(folder: string): string {
  try {
    const project = Project.open(folder)
    const { name } = project.devices().at(0) ?? project.studies()[0].draft
    return typeof name === 'string' ? name : basename(folder)
  } catch {
    return basename(folder)
  }
}

function listProjects(entries: { folder: string; openedAt: string }[]): RecentProject[] {
  return entries
    .map(({ folder, openedAt }) => ({
      id: sha256(Buffer.from(folder)).slice(0, 32),
      name: isDraft(folder) ? draftName(folder) : basename(folder),
      folder,
      isDraft: isDraft(folder),
      openedAt,
    }))
    .sort((a, b) => b.openedAt.localeCompare(a.openedAt))
}

const savedEntries = () => appState().recent.filter(({ folder }) => Project.existsAt(folder))

/** Newest first. Unlike the whole list, this opens no draft. */
export const recentSavedProjects = () => listProjects(savedEntries())

/** Newest first. Every draft is listed, however old. */
export function recentProjects(): RecentProject[] {
  const drafts = allDrafts().map((folder) => ({
    folder,
    openedAt: statSync(folder).mtime.toISOString(),
  }))
  return listProjects([...savedEntries(), ...drafts])
}

function keepRecent(recent: ReturnType<typeof appState>['recent']): void {
  remember({ recent: recent.slice(0, MOST_RECENT) })
  recentEvents.emit('change')
}

export function dropRecent(folder: string): void {
  keepRecent(appState().recent.filter((entry) => entry.folder !== folder))
}

export function addRecent(folder: string): void {
  if (isDraft(folder)) return
  const others = appState().recent.filter((entry) => entry.folder !== folder)
  keepRecent([{ folder, openedAt: new Date().toISOString() }, ...others])
}
