<script setup lang="ts" generic="T">
import { computed } from 'vue'

const props = defineProps<{
  label: string
  value: T
  options: readonly { value: T; label: string }[]
  placeholder?: string
}>()
const emit = defineEmits<{ pick: [value: T] }>()
const index = computed(() => props.options.findIndex(({ value }) => value === props.value))

function pick({ target }: Event): void {
  emit('pick', props.options[Number((target as HTMLSelectElement).value)].value)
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
  min-width: 0;
  max-width: 100%;
  height: 28px;
  padding: 0 5px;
  border: var(--rule);
  border-radius: 3px;
  background: var(--field);
  color: var(--text);
  font: inherit;
  text-overflow: ellipsis;
}
</style>
