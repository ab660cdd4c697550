// Two pages may edit one study or figure at once. The later edit is saved, and what it would undo becomes a copy.
import { isDeepStrictEqual } from 'node:util'
import type { AppEvent } from '../../core/api'
import { readSavedFigure } from '../../core/figures/document'
import type { StudyDraft } from '../../core/study/schema'
import type { Project } from './project'

/** A page has a version as JSON, which drops keys with no value. */
const asJson = (version: object): unknown => JSON.parse(JSON.stringify(version))

const isAmong = (saved: object, versions: object[]) =>
  versions.some((version) => isDeepStrictEqual(asJson(saved), asJson(version)))

const copyNameOf = (name: unknown) =>
  `${typeof name === 'string' ? name.slice(0, 180) : 'Untitled study'} (other version)`

/** `known` are the edit, and the versions that its page has seen. */
export function keepUnseenStudy(project: Project, id: string, known: StudyDraft[]): AppEvent | undefined {
  const { draft, unfinishedDraft, deviceId, driveId, fittedTo } = project.study(id)
  const saved = unfinishedDraft ?? draft
  if (isAmong(saved, known)) return undefined
  const name = copyNameOf(saved.name)
  const copy = project.saveStudy({ ...draft, name }, undefined, { deviceId, driveId, fittedTo })
  const study = unfinishedDraft ? project.keepUnfinishedDraft(copy.id, { ...unfinishedDraft, name }) : copy
  return { type: 'keptCopy', name, study }
}

export function keepUnseenFigure(project: Project, id: string, known: object[]): AppEvent | undefined {
  const entry = project.figures().find((figure) => figure.id === id)
  const saved = entry && readSavedFigure(entry)
  if (!saved || isAmong(saved, known)) return undefined
  const figure = project.saveFigure({ ...saved, name: copyNameOf(saved.name) })
  return { type: 'keptCopy', name: figure.name, figure }
}
