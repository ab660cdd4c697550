<script setup lang="ts">
import { ArrowDown, ArrowUp, X } from '@lucide/vue'
import type { PagePanel } from '../../../core/figures/document'
import { letterAt } from '../../../core/figures/figure'
import AppButton from '../../controls/AppButton.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { nameOf } from '../../form/form-model'
import { useRunOptions } from '../run-options'

const props = defineProps<{ panels: PagePanel[]; letters?: string[] }>()
const emit = defineEmits<{ arrange: [panels: PagePanel[]]; add: [panel: PagePanel] }>()
const chosen = defineModel<number>({ required: true })
const { options, labelOf, panelFor } = useRunOptions()

function describe({ source }: PagePanel): string {
  if ('draft' in source) return `The device of ${nameOf(source.draft)}`
  if ('runs' in source) return `Overlay of ${source.runs.length} runs`
  return 'point' in source ? `Mask ${source.realisation} of ${labelOf(source.runId)}` : labelOf(source.runId)
}

function move(by: number): void {
  const panels = [...props.panels]
  panels.splice(chosen.value + by, 0, ...panels.splice(chosen.value, 1))
  emit('arrange', panels)
  chosen.value += by
}
</script>

<template>
  <div class="row">
    <span class="overline grow">Panels</span>
    <div v-if="panels.length > 0" class="row tools">
      <AppButton
        look="bare"
        :icon="ArrowUp"
        label="Move the panel up"
        data-repeats
        :disabled="chosen === 0"
        @click="move(-1)"
      />
      <AppButton
        look="bare"
        :icon="ArrowDown"
        label="Move the panel down"
        data-repeats
        :disabled="chosen === panels.length - 1"
        @click="move(1)"
      />
      <AppButton
        look="bare"
        :icon="X"
        label="Remove the panel"
        @click="
          emit(
            'arrange',
            panels.filter((_, p) => p !== chosen),
          )
        "
      />
    </div>
  </div>
  <nav v-if="panels.length > 0" aria-label="Panels">
    <button
      v-for="(panel, p) in panels"
      :key="p"
      class="plain entry"
      :title="describe(panel)"
      :aria-current="p === chosen"
      @click="chosen = p"
    >
      <strong>{{ letters?.[p] ?? `(${letterAt(p)})` }}</strong
      ><span class="clipped">{{ describe(panel) }}</span>
    </button>
  </nav>
  <SelectBox
    v-if="options.length > 0"
    label="Add a panel"
    placeholder="Add a panel from a run…"
    :options="options"
    @pick="emit('add', panelFor($event))"
  />
  <p v-else class="quiet">Run a study first. Any run of the project can then be a panel.</p>
</template>

<style scoped>
.tools {
  gap: 0;
}
strong {
  white-space: nowrap;
}
</style>
