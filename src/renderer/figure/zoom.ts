import { computed, nextTick, ref, type Ref } from 'vue'

export const ZOOM_STEP = 1.4
const MOST_ZOOM = 12
/** In pixels. A press that moves less than this is a click. */
const DRAG_DISTANCE = 4
const KEY_MOVES: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-60, 0],
  ArrowRight: [60, 0],
  ArrowUp: [0, -60],
  ArrowDown: [0, 60],
}
const KEY_ZOOMS: Partial<Record<string, number>> = {
  '+': ZOOM_STEP,
  '=': ZOOM_STEP,
  '-': 1 / ZOOM_STEP,
  '0': 0,
}

/**
 * Magnifies `paper` within `frame`, which scrolls over it, by the wheel, a drag or the keys. It opens at 1, and all of
 * it fits at `leastZoom`.
 */
export function useZoom(
  frame: Readonly<Ref<HTMLElement | null>>,
  paper: Readonly<Ref<HTMLElement | null>>,
  leastZoom: Readonly<Ref<number>>,
) {
  const chosen = ref(1)
  const zoom = computed(() => Math.max(leastZoom.value, chosen.value))
  let pressedAt: [number, number] = [0, 0]
  let lastAt = pressedAt

  /** The spot under `around`, by default the middle of the frame, stays where it is. */
  async function zoomBy(factor: number, around?: [number, number]): Promise<void> {
    if (!frame.value || !paper.value) return
    const [view, before] = [frame.value.getBoundingClientRect(), paper.value.getBoundingClientRect()]
    const [x, y] = around ?? [view.x + view.width / 2, view.y + view.height / 2]
    chosen.value = Math.min(MOST_ZOOM, zoom.value * factor)
    await nextTick()
    const after = paper.value.getBoundingClientRect()
    const growth = after.width / before.width
    frame.value.scrollBy(after.x + (x - before.x) * growth - x, after.y + (y - before.y) * growth - y)
  }

  const listeners = {
    wheel(event: WheelEvent) {
      // A figure that is not magnified leaves the wheel to the page around it.
      if (zoom.value <= 1 && event.deltaY >= 0) return
      event.preventDefault()
      return zoomBy(ZOOM_STEP ** (-event.deltaY / 120), [event.clientX, event.clientY])
    },
    pointerdown: ({ clientX, clientY }: PointerEvent) => (lastAt = pressedAt = [clientX, clientY]),
    pointermove({ buttons, clientX, clientY }: PointerEvent) {
      if (buttons === 1) frame.value?.scrollBy(lastAt[0] - clientX, lastAt[1] - clientY)
      lastAt = [clientX, clientY]
    },
    keydown(event: KeyboardEvent) {
      const [move, factor] = [KEY_MOVES[event.key], KEY_ZOOMS[event.key]]
      if (event.ctrlKey || event.metaKey || (move ?? factor) === undefined) return
      event.preventDefault()
      return move ? frame.value?.scrollBy(...move) : zoomBy(factor!)
    },
  }
  const isEndOfDrag = ({ clientX, clientY }: MouseEvent) =>
    Math.hypot(clientX - pressedAt[0], clientY - pressedAt[1]) > DRAG_DISTANCE

  return { zoom, zoomBy, listeners, isEndOfDrag }
}
