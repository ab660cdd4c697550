<script setup lang="ts" generic="T extends string">
defineProps<{ label: string; choices: Record<T, string> }>()
const current = defineModel<T>({ required: true })
</script>

<template>
  <div role="group" :aria-label="label" class="switch">
    <button
      v-for="(title, choice) in choices"
      :key="choice"
      class="plain"
      :aria-pressed="choice === current"
      @click="current = choice as T"
    >
      {{ title }}
    </button>
  </div>
</template>

<style scoped>
.switch {
  flex: none;
  display: flex;
  height: var(--control);
  padding: 2px;
  border-radius: var(--radius);
  background: var(--hover);
}
button {
  padding: 0 10px;
  border-radius: 4px;
  color: var(--quiet);
  font-weight: 500;
}
button[aria-pressed='true'] {
  background: var(--page);
  color: var(--text);
}
</style>
