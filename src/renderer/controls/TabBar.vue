<script setup lang="ts" generic="T extends string">
defineProps<{ label: string; tabs: Record<T, string> }>()
const current = defineModel<T>({ required: true })
</script>

<template>
  <nav :aria-label="label" class="row">
    <button
      v-for="(title, tab) in tabs"
      :key="tab"
      class="plain"
      :aria-current="tab === current"
      @click="current = tab as T"
    >
      {{ title }}
    </button>
    <span class="grow" />
    <slot />
  </nav>
</template>

<style scoped>
nav {
  flex: none;
  gap: 2px;
  height: 44px;
  padding: 0 12px 0 8px;
  border-bottom: var(--rule);
}
.plain {
  flex: none;
  align-self: stretch;
  margin-bottom: -1px;
  padding: 2px 8px 0;
  border-bottom: 2px solid transparent;
  color: var(--quiet);
  font-weight: 500;
}
.plain:hover {
  color: var(--text);
}
.plain[aria-current='true'] {
  border-color: var(--accent);
  color: var(--accent);
}
</style>
