<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { textOf } from '../form/number-text'

const props = defineProps<{
  label: string
  value: unknown
  parse: (text: string) => unknown
  /** The value in force while none is given. It is shown as any other value is. */
  fallback?: unknown
  /** For when there is no value at all. */
  placeholder?: string
  isInvalid?: boolean
}>()
const emit = defineEmits<{ edit: [value: unknown] }>()
const inForce = computed(() => {
  const value = props.value ?? props.fallback
  return Array.isArray(value) && value.length === 0 && props.fallback ? 'none' : textOf(value)
})
const text = ref(inForce.value)

const isFocused = ref(false)

// What is being typed stays as typed: "0," must not turn into "0" under the cursor, nor an emptied field refill.
// Once the field is left, it shows how the text was read.
watch([inForce, isFocused], ([shown]) => {
  const isAsTyped = JSON.stringify(props.parse(text.value)) === JSON.stringify(props.value)
  if (!isAsTyped || !isFocused.value) text.value = shown
})

function type({ target }: Event): void {
  text.value = (target as HTMLInputElement).value
  emit('edit', props.parse(text.value))
}
</script>

<template>
  <input
    type="text"
    :value="text"
    :placeholder="inForce || placeholder"
    :aria-label="label"
    :aria-invalid="isInvalid"
    spellcheck="false"
    @input="type"
    @focus="isFocused = true"
    @blur="isFocused = false"
  />
</template>
