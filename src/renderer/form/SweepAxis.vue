<script setup lang="ts">
import { NButton, NCheckbox, NRadioButton, NRadioGroup, NSelect } from 'naive-ui'
import { asList, asRange } from './axis-edits'
import type { AxisModel } from './form-model'
import { parseNumber, parseNumbers, textOf } from './number-text'
import ParsedInput from './ParsedInput.vue'

defineProps<{ axis: AxisModel; parameters: { label: string; value: string }[] }>()
const emit = defineEmits<{ replace: [settings?: object]; retarget: [parameter: string] }>()
const rangeLabels = { from: 'From', to: 'To', steps: 'Steps' }
</script>

<template>
  <div class="axis" :data-testid="axis.path">
    <div class="row">
      <NSelect
        class="grow"
        size="small"
        aria-label="Swept setting"
        :value="textOf(axis.settings.parameter)"
        :options="parameters"
        :virtual-scroll="false"
        @update:value="emit('retarget', $event)"
      />
      <NButton size="small" quaternary @click="emit('replace')">Remove</NButton>
    </div>
    <div class="row">
      <NRadioGroup
        class="grow"
        size="small"
        :value="axis.settings.values ? 'list' : 'range'"
        @update:value="emit('replace', ($event === 'list' ? asList : asRange)(axis.settings))"
      >
        <NRadioButton value="range">Range</NRadioButton>
        <NRadioButton value="list">List</NRadioButton>
      </NRadioGroup>
      <NCheckbox
        :checked="axis.settings.scale === 'log'"
        @update:checked="emit('replace', { ...axis.settings, scale: $event ? 'log' : undefined })"
        >Logarithmic</NCheckbox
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
  display: flex;
  flex-direction: column;
  gap: 6px;
  margin-bottom: 8px;
  padding: 8px;
  border: var(--rule);
  border-radius: 4px;
}
</style>
