<script setup lang="ts" generic="T">
import { computed } from 'vue'

const props = defineProps<{
  label: string
  value?: T
  options: readonly { value: T; label: string }[]
  placeholder?: string
}>()
const emit = defineEmits<{ pick: [value: T] }>()
const index = computed(() => props.options.findIndex(({ value }) => value === props.value))

function pick({ target }: Event): void {
  const select = target as HTMLSelectElement
  const { value } = props.options[Number(select.value)]
  // A box that only offers choices, and never holds one, goes back to its prompt.
  if (index.value < 0) select.value = '-1'
  emit('pick', value)
}
</script>

<template>
  <!-- The native control, because screen readers and the keyboard know it. -->
  <select :aria-label="label" :value="index" @change="pick">
    <option v-if="index < 0" :value="-1" disabled>{{ placeholder ?? 'Choose…' }}</option>
    <option v-for="(option, i) in options" :key="i" :value="i">{{ option.label }}</option>
  </select>
</template>

<style scoped>
select {
  max-width: 100%;
  padding-right: 24px;
  /* The arrow is two small triangles, which take the theme's colour as an image could not. */
  background:
    linear-gradient(45deg, transparent 50%, var(--quiet) 50%) right 13px center / 4px 4px no-repeat,
    linear-gradient(-45deg, transparent 50%, var(--quiet) 50%) right 9px center / 4px 4px no-repeat,
    var(--field);
  appearance: none;
  cursor: pointer;
}
</style>
