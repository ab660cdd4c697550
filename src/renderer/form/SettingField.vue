<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import CheckList from '../controls/CheckList.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import DataField from './DataField.vue'
import type { FieldModel } from './form-model'
import { parseIntegers, parseNumber, parseNumbers, textOf } from './number-text'

const props = defineProps<{ field: FieldModel }>()
const emit = defineEmits<{ edit: [value: unknown]; sweep: [] }>()

type Choice = string | number
const options = computed(() =>
  (props.field.choices ?? []).map((value) => ({
    value,
    label: props.field.choiceLabels?.[value] ?? String(value),
  })),
)
const unlessEmpty = (items: Choice[]) => (items.length > 0 ? items : undefined)

function parse(text: string): unknown {
  if (props.field.type === 'numbers') return unlessEmpty(parseNumbers(text))
  if (props.field.type !== 'integers') return parseNumber(text)
  return text.trim() === 'none' ? [] : unlessEmpty(parseIntegers(text))
}
</script>

<template>
  <div class="setting" :data-testid="field.path">
    <span>{{ field.title }}</span>
    <DataField v-if="['file', 'column', 'columns'].includes(field.type)" :field="field" />
    <SelectBox
      v-else-if="field.type === 'choice' || field.type === 'metric'"
      :label="field.title"
      placeholder="Default"
      :value="field.inForce as Choice"
      :options="options"
      @pick="emit('edit', $event)"
    />
    <CheckList
      v-else-if="field.type === 'choices'"
      class="wide"
      :label="field.title"
      :values="[field.inForce].flat() as Choice[]"
      :options="options"
      @pick="emit('edit', unlessEmpty($event))"
    />
    <div v-else class="row number">
      <ParsedInput
        :label="field.title"
        :value="field.value"
        :parse="parse"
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
.wide {
  grid-column: 1 / -1;
}
</style>
