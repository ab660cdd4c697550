<script setup lang="ts">
import { NButton } from 'naive-ui'
import CheckList from '../controls/CheckList.vue'
import FileInput from '../controls/FileInput.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useDataFiles } from '../stores/data-files'
import type { FieldModel } from './form-model'
import { parseIntegers, parseNumber, textOf } from './number-text'

const props = defineProps<{ field: FieldModel }>()
const emit = defineEmits<{ edit: [value: unknown]; sweep: [] }>()
const dataFiles = useDataFiles()

type Choice = string | number
const optionsOf = (choices: Choice[] = []) =>
  choices.map((value) => ({ value, label: props.field.choiceLabels?.[value] ?? String(value) }))
const unlessEmpty = (items: Choice[]) => (items.length > 0 ? items : undefined)
const parseDelays = (text: string) => (text.trim() === 'none' ? [] : unlessEmpty(parseIntegers(text)))
</script>

<template>
  <div class="setting" :data-testid="field.path">
    <span>{{ field.title }}</span>
    <FileInput
      v-if="field.type === 'file'"
      :label="field.title"
      :file-name="textOf(field.value)"
      @choose="dataFiles.importFile"
    />
    <SelectBox
      v-else-if="field.type === 'choice'"
      :label="field.title"
      :value="(field.value ?? field.default) as Choice"
      :options="optionsOf(field.choices)"
      @pick="emit('edit', $event)"
    />
    <CheckList
      v-else-if="field.type === 'choices' || field.type === 'columns'"
      :label="field.title"
      :values="field.chosen"
      :options="optionsOf(field.choices ?? [...new Set([...dataFiles.columns, ...field.chosen])])"
      @pick="emit('edit', unlessEmpty($event))"
    />
    <div v-else class="row number">
      <ParsedInput
        :label="field.title"
        :value="field.value"
        :parse="field.type === 'integers' ? parseDelays : parseNumber"
        :placeholder="textOf(field.value) === '' && field.value ? 'none' : field.placeholder"
        :is-invalid="Boolean(field.error)"
        @edit="emit('edit', $event)"
      />
      <NButton
        v-if="field.sweepPath"
        size="tiny"
        quaternary
        type="primary"
        :aria-label="`Sweep ${field.title}`"
        @click="emit('sweep')"
        >Sweep</NButton
      >
    </div>
    <p v-if="field.error" class="problem" role="alert">{{ field.error }}</p>
    <p v-else class="quiet">{{ field.help }}</p>
  </div>
</template>

<style scoped>
.number {
  gap: 2px;
}
</style>
