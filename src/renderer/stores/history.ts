import { defineStore } from 'pinia'
import { shallowReactive, shallowRef } from 'vue'
import type { StudyDraft } from '../../core/study/schema'

export const TYPING_PAUSE_MS = 1200
const MOST_STEPS = 500

type Direction = 'undo' | 'redo'

/** What undo and redo walk through. Each study has its own steps, and adding it is none of them. */
export const useHistory = defineStore('history', () => {
  /** The drafts to go back and forward to, the nearest last. */
  const steps = shallowReactive(new Map<string, Record<Direction, StudyDraft[]>>())
  /** A deletion can be taken back, and then made again, only until anything else is changed. */
  const deletion = shallowRef<{ studyId: string; next: Direction }>()
  let last: { studyId: string; field?: string; at: number } | undefined

  const stepsOf = (studyId = '') => steps.get(studyId) ?? { undo: [], redo: [] }

  /** Changes to one `field` in quick succession are one step. */
  function record(studyId: string, before: StudyDraft, field?: string): void {
    const [{ undo }, at] = [stepsOf(studyId), performance.now()]
    const continues =
      field !== undefined &&
      last?.field === field &&
      last.studyId === studyId &&
      at - last.at < TYPING_PAUSE_MS
    steps.set(studyId, { undo: continues ? undo : [...undo, before].slice(-MOST_STEPS), redo: [] })
    ;[last, deletion.value] = [{ studyId, field, at }, undefined]
  }

  /** Gives the draft that takes the place of the `present` one, if there is one. */
  function step(direction: Direction, studyId: string, present: StudyDraft): StudyDraft | undefined {
    const [own, opposite] = [stepsOf(studyId), direction === 'undo' ? 'redo' : 'undo'] as const
    if (own[direction].length === 0) return undefined
    steps.set(studyId, {
      ...own,
      [direction]: own[direction].slice(0, -1),
      [opposite]: [...own[opposite], present],
    })
    last = deletion.value = undefined
    return own[direction].at(-1)
  }

  /** Whether the next step is the deletion. Only the study on screen is ever deleted again. */
  const isAtDeletion = (direction: Direction, shownId?: string) =>
    deletion.value?.next === direction && (direction === 'undo' || deletion.value.studyId === shownId)

  const canStep = (direction: Direction, shownId?: string) =>
    isAtDeletion(direction, shownId) || stepsOf(shownId)[direction].length > 0

  function forget(studyId: string): void {
    steps.delete(studyId)
    last = undefined
  }

  function clear(): void {
    steps.clear()
    last = deletion.value = undefined
  }

  return { deletion, stepsOf, record, step, isAtDeletion, canStep, forget, clear }
})
