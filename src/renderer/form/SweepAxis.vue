<script setup lang="ts">
import { NButton } from 'naive-ui'
import CheckBox from '../controls/CheckBox.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { asList, asRange } from './axis-edits'
import type { AxisModel } from './form-model'
import { parseNumber, parseNumbers, textOf } from './number-text'

defineProps<{ axis: AxisModel; parameters: { label: string; value: string }[] }>()
const emit = defineEmits<{ replace: [settings?: object]; retarget: [parameter: string] }>()
const shapes = [
  { value: asRange, label: 'Range' },
  { value: asList, label: 'List' },
]
const rangeLabels = { from: 'From', to: 'To', steps: 'Steps' }
</script>

<template>
  <div class="axis stack boxed" :data-testid="axis.path">
    <div class="row">
      <SelectBox
        class="grow"
        label="Swept setting"
        :value="textOf(axis.settings.parameter)"
        :options="parameters"
        @pick="emit('retarget', $event)"
      />
      <NButton size="small" quaternary @click="emit('replace')">Remove</NButton>
    </div>
    <div class="row">
      <SelectBox
        class="grow"
        label="Kind of axis"
        :value="axis.settings.values ? asList : asRange"
        :options="shapes"
        @pick="emit('replace', $event(axis.settings))"
      />
      <CheckBox
        :is-checked="axis.settings.scale === 'log'"
        @toggle="emit('replace', { ...axis.settings, scale: $event ? 'log' : undefined })"
        >Logarithmic</CheckBox
      >
    </div>
    <ParsedInput
      v-if="axis.settings.values"
      label="Values"
      placeholder="0.1, 0.5, 2"
      :value="axis.settings.values"
      :parse="parseNumbers"
      @edit="emit('replace', { ...axis.settings, values: $event })"
    />
    <div v-else class="row">
      <label v-for="(label, key) in rangeLabels" :key="key" class="grow">
        <span class="quiet">{{ label }}</span>
        <ParsedInput
          :label="label"
          :value="axis.settings[key]"
          :parse="parseNumber"
          @edit="emit('replace', { ...axis.settings, [key]: $event })"
        />
      </label>
    </div>
    <span v-if="axis.error" class="problem" role="alert">{{ axis.error }}</span>
  </div>
</template>

<style scoped>
.axis {
  gap: 6px;
  margin-bottom: 8px;
  padding: 8px;
}
</style>
