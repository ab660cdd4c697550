<script setup lang="ts">
import { X } from '@lucide/vue'
import { axisLabels } from '../../core/study/labels'
import AppButton from '../controls/AppButton.vue'
import CheckBox from '../controls/CheckBox.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { asList, asRange } from './axis-edits'
import type { AxisModel } from './form-model'
import { parseNumber, parseNumbers, parseWholeNumber, parseWholeNumbers, textOf } from './number-text'

const props = defineProps<{ axis: AxisModel; parameters: { label: string; value: string }[] }>()
const emit = defineEmits<{ replace: [settings?: object]; retarget: [parameter: string] }>()
const shapes = [
  { value: asRange, label: 'Range' },
  { value: asList, label: 'List' },
]
const parserFor = (key: string) =>
  key === 'steps' || props.axis.takesWholeNumbers ? parseWholeNumber : parseNumber
</script>

<template>
  <div class="axis stack" :data-testid="axis.path">
    <div class="row">
      <SelectBox
        class="grow"
        label="Swept setting"
        :value="textOf(axis.settings.parameter)"
        :options="parameters"
        @pick="emit('retarget', $event)"
      />
      <SelectBox
        label="Kind of axis"
        :value="axis.settings.values ? asList : asRange"
        :options="shapes"
        @pick="emit('replace', $event(axis.settings))"
      />
      <AppButton look="bare" :icon="X" label="Remove the axis" @click="emit('replace')" />
    </div>
    <div class="row values">
      <label v-if="axis.settings.values" class="grow">
        <span class="quiet">{{ axisLabels.values }}</span>
        <ParsedInput
          :label="axisLabels.values"
          placeholder="such as 1, 2, 5"
          :value="axis.settings.values"
          :parse="axis.takesWholeNumbers ? parseWholeNumbers : parseNumbers"
          @edit="emit('replace', { ...axis.settings, values: $event })"
        />
      </label>
      <template v-else>
        <label v-for="key in ['from', 'to', 'steps'] as const" :key="key" class="grow">
          <span class="quiet">{{ axisLabels[key] }}</span>
          <ParsedInput
            :label="axisLabels[key]"
            :value="axis.settings[key]"
            :parse="parserFor(key)"
            @edit="emit('replace', { ...axis.settings, [key]: $event })"
          />
        </label>
      </template>
      <CheckBox
        class="log"
        title="Logarithmic"
        :is-checked="axis.settings.scale === 'log'"
        @toggle="emit('replace', { ...axis.settings, scale: $event ? 'log' : undefined })"
        >Log</CheckBox
      >
    </div>
    <span v-if="axis.error" class="problem" role="alert">{{ axis.error }}</span>
  </div>
</template>

<style scoped>
.axis {
  gap: 2px;
  padding: 8px;
  border-radius: var(--radius);
  background: var(--panel);
}
.row {
  gap: 4px;
}
.values {
  align-items: flex-end;
}
.log {
  flex: none;
  height: var(--control);
  margin: 0 2px 0 4px;
}
</style>
