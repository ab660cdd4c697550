import { defineStore } from 'pinia'
import { reactive, ref, shallowRef } from 'vue'

export type Screen =
  | 'gallery'
  | 'study'
  | 'figure'
  | 'import'
  | 'device'
  | 'playground'
  | 'replication'
  | 'queue'
  | 'manual'

/** What the window shows. */
export const useNavigation = defineStore('navigation', () => {
  const screen = ref<Screen>('gallery')
  const formTab = ref<'study' | 'figure'>('study')
  const resultTab = ref<'result' | 'point' | 'device' | 'methods' | 'history'>('result')
  /** The titles of the sections of forms that are open. */
  const unfolded = reactive(new Set(['Content']))
  const showsAbout = ref(false)

  function show(next: Screen): void {
    screen.value = next
  }

  /** Whose page is shown: a device's, or that of a run whose model belongs to none. */
  const device = shallowRef<{ deviceId: string } | { runId: string }>({ deviceId: '' })

  function showDevice(deviceId: string | undefined, runId = ''): void {
    device.value = deviceId ? { deviceId } : { runId }
    show('device')
  }

  return { screen, formTab, resultTab, unfolded, showsAbout, device, show, showDevice }
})
