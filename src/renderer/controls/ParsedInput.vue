<script setup lang="ts">
import { NInput } from 'naive-ui'
import { ref, watch } from 'vue'
import { textOf } from '../form/number-text'

const props = defineProps<{
  label: string
  value: unknown
  parse: (text: string) => unknown
  placeholder?: string
  isInvalid?: boolean
}>()
const emit = defineEmits<{ edit: [value: unknown] }>()
const text = ref(textOf(props.value))

// What is being typed stays as typed: "0," must not turn into "0" under the cursor.
watch(
  () => textOf(props.value),
  (written) => {
    if (written !== textOf(props.parse(text.value))) text.value = written
  },
)

function type(typed: string): void {
  text.value = typed
  emit('edit', props.parse(typed))
}
</script>

<template>
  <NInput
    size="small"
    :value="text"
    :placeholder="placeholder ?? ''"
    :status="isInvalid ? 'error' : undefined"
    :input-props="{ 'aria-label': label, 'aria-invalid': isInvalid, spellcheck: false }"
    @update:value="type"
  />
</template>
