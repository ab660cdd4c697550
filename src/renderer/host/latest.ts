import { onScopeDispose, ref, shallowRef, watch } from 'vue'
import type { Method, Request, Results } from '../../core/api'
import { call } from './client'

interface Options {
  /** Asks again when this changes, though the request has not. */
  refresh?: () => unknown
  /** The least rest between two calls. */
  pauseMs?: () => number
}

/**
 * The host's answer to a request that keeps changing. One call is under way at a time, and of the requests made
 * meanwhile only the last is sent. A slow call is cancelled once its answer is no longer wanted.
 */
export function useLatest<M extends Method>(
  method: M,
  request: () => Request<M> | undefined,
  options: Options = {},
) {
  const value = shallowRef<Results[M]>()
  const error = ref<string>()
  const isBusy = ref(false)
  let isStale = false
  let stopper: AbortController | undefined

  async function fetchLatest(): Promise<void> {
    isStale = true
    if (isBusy.value) return
    isBusy.value = true
    while (isStale) {
      isStale = false
      const asked = request()
      const { signal } = (stopper = new AbortController())
      try {
        value.value = asked && (await call(method, asked, signal))
        error.value = undefined
      } catch (thrown) {
        value.value = undefined
        error.value = signal.aborted ? undefined : (thrown as Error).message
      }
      const pause = options.pauseMs?.()
      if (pause) await new Promise((wake) => setTimeout(wake, pause))
    }
    isBusy.value = false
  }

  watch(
    [() => JSON.stringify(request()), () => JSON.stringify(options.refresh?.())],
    ([asked], [previous]) => {
      if (asked !== previous) stopper?.abort()
      return fetchLatest()
    },
    { immediate: true },
  )
  onScopeDispose(() => {
    isStale = false
    stopper?.abort()
  })
  return { value, error, isBusy }
}
