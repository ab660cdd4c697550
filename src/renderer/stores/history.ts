import { defineStore } from 'pinia'
import { shallowReactive } from 'vue'
import type { StudyDraft } from '../../core/study/schema'

export interface StudyState {
  draft: StudyDraft
  isDeleted?: boolean
}

export interface Change {
  studyId: string
  before: StudyState
  after: StudyState
  /** Changes to one field in quick succession are one step. */
  field?: string
}

export const TYPING_PAUSE_MS = 1200
const MOST_STEPS = 500

/** The changes to studies that undo and redo walk through. */
export const useHistory = defineStore('history', () => {
  const done = shallowReactive<Change[]>([])
  const undone = shallowReactive<Change[]>([])
  let lastAt = -Infinity

  function record(change: Change): void {
    const last = done.at(-1)
    const isSameField =
      change.field !== undefined && last?.field === change.field && last.studyId === change.studyId
    if (isSameField && performance.now() - lastAt < TYPING_PAUSE_MS) last.after = change.after
    else if (done.push(change) > MOST_STEPS) done.shift()
    undone.length = 0
    lastAt = performance.now()
  }

  /**
   * The place of the step to take next, or −1. It is the latest that changes the study on screen, or one that was taken
   * last of all and would bring back a study, since that loses nothing.
   */
  function placeOfNext(steps: Change[], shownId: string | undefined, from: 'before' | 'after'): number {
    if (steps.at(-1)?.[from].isDeleted) return steps.length - 1
    return steps.map(({ studyId }) => studyId).lastIndexOf(shownId ?? '')
  }

  function step(from: Change[], to: Change[], place: number): Change | undefined {
    const [change] = place < 0 ? [] : from.splice(place, 1)
    if (change) to.push(change)
    lastAt = -Infinity
    return change
  }

  function clear(): void {
    done.length = undone.length = 0
  }

  return {
    record,
    clear,
    canUndo: (shownId?: string) => placeOfNext(done, shownId, 'after') >= 0,
    canRedo: (shownId?: string) => placeOfNext(undone, shownId, 'before') >= 0,
    back: (shownId?: string) => step(done, undone, placeOfNext(done, shownId, 'after')),
    forward: (shownId?: string) => step(undone, done, placeOfNext(undone, shownId, 'before')),
  }
})
