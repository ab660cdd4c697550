<script setup lang="ts">
import { computed } from 'vue'
import type { LegendEntry } from '../../../core/figures/figure'
import { dashes, markers } from '../../../core/study/figure-settings'
import SelectBox from '../../controls/SelectBox.vue'
import { optionsFrom, type SettingsEditor } from '../settings-editor'
import FigureField from './FigureField.vue'

const props = defineProps<{ editor: SettingsEditor; entry: LegendEntry }>()
const keys = computed(() => ['curves', props.entry.key ?? props.entry.name])
const markerOptions = [{ value: undefined, label: 'Small dots' }, ...optionsFrom(markers)]
</script>

<template>
  <div role="group" :aria-label="entry.name" class="stack">
    <div class="row">
      <input
        v-if="entry.styling"
        type="color"
        aria-label="Colour"
        title="Colour"
        :value="entry.color"
        @input="editor.set([...keys, 'color'], ($event.target as HTMLInputElement).value)"
      />
      <FigureField
        :editor="editor"
        label="Legend text"
        :keys="[...keys, 'label']"
        :fallback="entry.name"
        placeholder="not in the legend"
      />
    </div>
    <div v-if="entry.styling === 'line'" class="row strokes">
      <SelectBox
        class="grow"
        label="Dash"
        :value="entry.swatch"
        :options="optionsFrom(dashes)"
        @pick="editor.set([...keys, 'dash'], $event)"
      />
      <SelectBox
        class="grow"
        label="Marker"
        :value="entry.marker"
        :options="markerOptions"
        @pick="editor.set([...keys, 'marker'], $event)"
      />
    </div>
    <p v-if="editor.problemAt(keys)" class="problem" role="alert">{{ editor.problemAt(keys) }}</p>
  </div>
</template>

<style scoped>
.stack {
  gap: 4px;
}
.strokes {
  padding-left: calc(var(--control) + 8px);
}
[type='color'] {
  flex: none;
  width: var(--control);
  height: var(--control);
  padding: 0;
  border: none;
  background: none;
  cursor: pointer;
}
::-webkit-color-swatch-wrapper {
  padding: 2px;
}
::-webkit-color-swatch {
  border: 1px solid var(--field-edge);
  border-radius: var(--radius);
}
</style>
