// Undo for what a screen holds outside any study, such as the handles of the playground.
import { onActivated, onDeactivated, onScopeDispose, shallowReactive, shallowRef, watch } from 'vue'
import { TYPING_PAUSE_MS } from '../stores/history'

interface Undoer {
  undo(): void
  redo(): void
}

/** Of the screen on show, if it has edits of its own. */
export const screenUndo = shallowRef<Undoer>()

/** While the calling component is shown, undo and redo walk through the values that `read` has given. */
export function useScreenUndo<T>(read: () => T, write: (state: T) => void) {
  const [done, undone] = [shallowReactive<T[]>([]), shallowReactive<T[]>([])]
  let [current, lastAt, isDragging] = [read(), -Infinity, false]

  watch(read, (state) => {
    if (JSON.stringify(state) === JSON.stringify(current)) return
    // One drag is one step, and so are keys pressed in quick succession.
    const continues = isDragging ? lastAt > -Infinity : performance.now() - lastAt < TYPING_PAUSE_MS
    if (!continues) done.push(current)
    undone.length = 0
    ;[current, lastAt] = [state, performance.now()]
  })

  function step(from: T[], to: T[]): void {
    if (from.length === 0) return
    to.push(current)
    ;[current, lastAt] = [from.pop()!, -Infinity]
    write(current)
  }

  const listening = new AbortController()
  for (const type of ['pointerdown', 'pointerup', 'pointercancel'])
    window.addEventListener(type, () => ([isDragging, lastAt] = [type === 'pointerdown', -Infinity]), {
      capture: true,
      signal: listening.signal,
    })
  const own = { undo: () => step(done, undone), redo: () => step(undone, done) }
  const take = () => (screenUndo.value = own)
  const release = () => screenUndo.value === own && (screenUndo.value = undefined)
  take()
  onActivated(take)
  onDeactivated(release)
  onScopeDispose(() => {
    listening.abort()
    release()
  })
  return { ...own, canUndo: () => done.length > 0, canRedo: () => undone.length > 0 }
}
