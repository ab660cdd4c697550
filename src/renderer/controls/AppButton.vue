<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{
  icon?: Component
  /** Of a button that shows only its icon. */
  label?: string
  look?: 'primary' | 'bare'
}>()
</script>

<template>
  <button type="button" class="button" :class="[look, { square: label }]" :aria-label="label" :title="label">
    <component :is="icon" v-if="icon" /><slot />
  </button>
</template>

<style scoped>
.button {
  flex: none;
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control);
  padding: 0 10px;
  border: 1px solid var(--field-edge);
  border-radius: var(--radius);
  background: var(--field);
  color: var(--text);
  font: inherit;
  font-weight: 500;
  white-space: nowrap;
  cursor: pointer;
}
.button:hover:enabled {
  background: var(--hover);
}
.button:disabled {
  opacity: 0.45;
  cursor: default;
}
.square {
  width: var(--control);
  padding: 0;
}
.bare {
  border-color: transparent;
  background: none;
  color: var(--quiet);
}
.bare.square {
  width: 26px;
  height: 26px;
}
.primary,
.primary:hover:enabled {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
  outline-offset: 2px;
}
.primary:hover:enabled {
  filter: brightness(1.1);
}
</style>
