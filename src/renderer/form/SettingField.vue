<script setup lang="ts">
import { NSelect, NTooltip } from 'naive-ui'
import { useDataFiles } from '../stores/data-files'
import FileInput from './FileInput.vue'
import type { FieldModel } from './form-model'
import { parseIntegers, parseNumber, textOf } from './number-text'
import ParsedInput from './ParsedInput.vue'

defineProps<{ field: FieldModel }>()
const emit = defineEmits<{ edit: [value: unknown] }>()
const dataFiles = useDataFiles()

type Choice = string | number
const optionsOf = (choices: Choice[] = []) => choices.map((value) => ({ value, label: String(value) }))
const unlessEmpty = (items: Choice[]) => (items.length > 0 ? items : undefined)
const parseDelays = (text: string) => (text.trim() === 'none' ? [] : unlessEmpty(parseIntegers(text)))
</script>

<template>
  <div class="setting" :data-testid="field.path">
    <NTooltip placement="top-start" :delay="300">
      <template #trigger
        ><span class="title">{{ field.title }}</span></template
      >
      {{ field.help }}
    </NTooltip>
    <FileInput
      v-if="field.type === 'file'"
      :label="field.title"
      :file-name="textOf(field.value)"
      @choose="dataFiles.importFile"
    />
    <NSelect
      v-else-if="field.type === 'choice'"
      size="small"
      :aria-label="field.title"
      :value="(field.value ?? field.default) as Choice"
      :options="optionsOf(field.choices)"
      @update:value="emit('edit', $event)"
    />
    <NSelect
      v-else-if="field.type === 'columns'"
      size="small"
      multiple
      filterable
      tag
      :aria-label="field.title"
      :placeholder="field.placeholder"
      :status="field.error ? 'error' : undefined"
      :value="(field.value ?? []) as Choice[]"
      :options="optionsOf(dataFiles.columns)"
      @update:value="emit('edit', unlessEmpty($event))"
    />
    <ParsedInput
      v-else
      :label="field.title"
      :value="field.value"
      :parse="field.type === 'integers' ? parseDelays : parseNumber"
      :placeholder="textOf(field.value) === '' && field.value ? 'none' : field.placeholder"
      :is-invalid="Boolean(field.error)"
      @edit="emit('edit', $event)"
    />
    <p v-if="field.error" class="problem" role="alert">{{ field.error }}</p>
    <p v-else class="help quiet">{{ field.help }}</p>
  </div>
</template>

<style scoped>
.setting {
  display: grid;
  grid-template-columns: 136px minmax(0, 1fr);
  align-items: center;
  gap: 2px 8px;
  margin-top: 4px;
}
.title {
  cursor: help;
}
p {
  grid-column: 1 / -1;
  margin: 0;
}
/* Read out by screen readers. Sighted users get the same words from the label's tooltip. */
.help {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: hidden;
}
</style>
