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

const TYPING_PAUSE_MS = 1200
const MOST_STEPS = 500

/** The steps that undo and redo walk through. */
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

  function step(from: Change[], to: Change[]): Change | undefined {
    const change = from.pop()
    if (change) to.push(change)
    lastAt = -Infinity
    return change
  }

  function clear(): void {
    done.length = undone.length = 0
  }

  return { done, undone, record, clear, back: () => step(done, undone), forward: () => step(undone, done) }
})
