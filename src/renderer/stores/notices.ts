import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { InputError } from '../../core/base'

const SUCCESS_SHOWN_MS = 8000

interface Notice {
  type: 'success' | 'warning' | 'error'
  text: string
  /** It answers one action, as a refusal does, and says nothing of the next. */
  endsOnAction?: boolean
}

/** The one message at the foot of the window. Good news leaves by itself, and a refusal once the user acts again. */
export const useNotices = defineStore('notices', () => {
  const notice = shallowRef<Notice>()

  function succeed(text: string, warning?: string): void {
    if (warning) return warn(`${text}\n${warning}`)
    const shown = (notice.value = { type: 'success', text })
    setTimeout(() => notice.value === shown && dismiss(), SUCCESS_SHOWN_MS)
  }

  function warn(text: string, endsOnAction = false): void {
    notice.value = { type: 'warning', text, endsOnAction }
  }

  function fail(error: unknown): void {
    const text = error instanceof Error ? error.message : String(error)
    notice.value = { type: 'error', text, endsOnAction: error instanceof InputError }
  }

  function dismiss(): void {
    notice.value = undefined
  }

  function endRefusal(): void {
    if (notice.value?.endsOnAction) dismiss()
  }

  return { notice, succeed, warn, fail, dismiss, endRefusal }
})
