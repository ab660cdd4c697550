import { defineStore } from 'pinia'
import { shallowRef } from 'vue'

const SUCCESS_SHOWN_MS = 8000

/** The one message at the foot of the window. Only good news leaves by itself. */
export const useNotices = defineStore('notices', () => {
  const notice = shallowRef<{ type: 'success' | 'warning' | 'error'; text: string }>()

  function succeed(text: string, warning?: string): void {
    const shown = warning
      ? { type: 'warning' as const, text: `${text}\n${warning}` }
      : { type: 'success' as const, text }
    notice.value = shown
    if (!warning) setTimeout(() => notice.value === shown && dismiss(), SUCCESS_SHOWN_MS)
  }

  function fail(error: unknown): void {
    notice.value = { type: 'error', text: error instanceof Error ? error.message : String(error) }
  }

  function dismiss(): void {
    notice.value = undefined
  }

  return { notice, succeed, fail, dismiss }
})
