<script setup lang="ts" generic="T">
import CheckBox from './CheckBox.vue'

const props = defineProps<{
  label: string
  values: readonly T[]
  options: readonly { value: T; label: string }[]
}>()
const emit = defineEmits<{ pick: [values: T[]] }>()

function toggle(value: T, isChecked: boolean): void {
  emit('pick', isChecked ? [...props.values, value] : props.values.filter((other) => other !== value))
}
</script>

<template>
  <div role="group" :aria-label="label" class="row wrap">
    <CheckBox
      v-for="({ value, label: name }, i) in options"
      :key="i"
      :is-checked="values.includes(value)"
      @toggle="toggle(value, $event)"
      >{{ name }}</CheckBox
    >
  </div>
</template>

<style scoped>
div {
  gap: 0 12px;
  max-height: 150px;

  overflow-y: auto;
}
</style>
