<script setup lang="ts">
defineProps<{ isChecked?: boolean }>()
const emit = defineEmits<{ toggle: [isChecked: boolean] }>()
</script>

<template>
  <label>
    <input
      type="checkbox"
      :checked="isChecked"
      @change="emit('toggle', ($event.target as HTMLInputElement).checked)"
    />
    <slot />
  </label>
</template>

<style scoped>
label {
  display: inline-flex;
  align-items: center;
  gap: 6px;
  min-height: 24px;
  min-width: 0;
  overflow-wrap: break-word;
  cursor: pointer;
}
input {
  flex: none;
  margin: 0;
}
</style>
