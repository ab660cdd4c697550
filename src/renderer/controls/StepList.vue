<script setup lang="ts">
import { Check } from '@lucide/vue'

defineProps<{ label: string; steps: { title: string; isDone: boolean }[]; current: number }>()
defineSlots<{ default?(props: { title: string; place: number }): unknown }>()
</script>

<template>
  <ol class="row" :aria-label="label">
    <li
      v-for="({ title, isDone }, s) in steps"
      :key="title"
      class="row"
      :aria-current="s === current ? 'step' : undefined"
    >
      <span class="number"
        ><Check v-if="isDone" role="img" aria-label="Done" /><template v-else>{{ s + 1 }}</template></span
      ><slot :title="title" :place="s">{{ title }}</slot>
    </li>
  </ol>
</template>

<style scoped>
ol {
  gap: 20px;
  margin: 0;
  padding: 0;
  color: var(--quiet);
  white-space: nowrap;
}
li {
  gap: 6px;
}
.number {
  display: grid;
  place-items: center;
  width: 20px;
  height: 20px;
  border-radius: 50%;
  background: var(--hover);
  font-size: 11px;
  font-weight: 600;
}
.number .lucide {
  width: 12px;
}
[aria-current] {
  color: var(--text);
  font-weight: 600;
}
[aria-current] .number {
  background: var(--accent);
  color: var(--on-accent);
}
</style>
