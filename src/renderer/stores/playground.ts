import { defineStore } from 'pinia'
import { computed, reactive, ref } from 'vue'
import { paperDevice } from '../../core/devices/two-branch'
import { parseStudy } from '../../core/study/parse'

function paperSettings() {
  const { gain, maskLength } = parseStudy({ task: { kind: 'lorenz' } }).input
  return { device: paperDevice(), input: { gain, maskLength } }
}

/** What the playground shows. It stays as it is while other screens are visited. */
export const usePlayground = defineStore('playground', () => {
  const settings = reactive(paperSettings())
  const kind = ref<'lorenz' | 'mackey-glass'>('lorenz')
  const draft = computed(() => ({
    task: { kind: kind.value },
    device: { ...settings.device },
    input: { ...settings.input },
  }))

  function reset(): void {
    Object.assign(settings, paperSettings())
  }

  function restore({ task, device, input }: typeof draft.value): void {
    kind.value = task.kind
    Object.assign(settings, { device: { ...device }, input: { ...input } })
  }

  return { settings, kind, draft, reset, restore }
})
