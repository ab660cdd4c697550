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
  padding: 0 8px;
  border-bottom: var(--rule);
}
.plain {
  margin-bottom: -1px;
  padding: 9px 8px 7px;
  border-bottom: 2px solid transparent;
  outline-offset: -2px !important;
}
.plain:hover,
.plain[aria-current='true'] {
  color: var(--accent);
}
.plain[aria-current='true'] {
  border-color: var(--accent);
}
</style>
