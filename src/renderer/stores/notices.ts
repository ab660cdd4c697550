import { defineStore } from 'pinia'
import { shallowRef } from 'vue'

/** The one message at the foot of the window. */
export const useNotices = defineStore('notices', () => {
  const notice = shallowRef<{ type: 'success' | 'error'; text: string }>()

  function succeed(text: string): void {
    notice.value = { type: 'success', text }
  }

  function fail(error: unknown): void {
    notice.value = { type: 'error', text: error instanceof Error ? error.message : String(error) }
  }

  function dismiss(): void {
    notice.value = undefined
  }

  return { notice, succeed, fail, dismiss }
})
