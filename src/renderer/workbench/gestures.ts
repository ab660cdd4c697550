// What holds for every click and edit in the window.
import { useNotices } from '../stores/notices'

export function listenForGestures(): void {
  const { endRefusal } = useNotices()
  window.addEventListener('input', endRefusal, { capture: true })
  window.addEventListener(
    'click',
    (event) => {
      const button = event.target instanceof Element && event.target.closest('button')
      if (!button) return
      // The second click of a double click would add a second study, or press whatever the first one put in its place.
      // A button that is meant to be pressed again and again, such as Undo, lies within `data-repeats`.
      if (event.detail < 2 || button.closest('[data-repeats]')) return endRefusal()
      event.preventDefault()
      event.stopPropagation()
    },
    { capture: true },
  )
}
