<script setup lang="ts">
import { worded } from '../workbench/wording'
import { CircleCheck, CircleX, Info, TriangleAlert } from '@lucide/vue'

const icons = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleX }
defineProps<{ tone: keyof typeof icons; messages?: string[] }>()
</script>

<template>
  <div class="note" :class="tone" :role="tone === 'error' ? 'alert' : 'status'">
    <component :is="icons[tone]" />
    <div class="grow lines">
      <p v-for="message in messages" :key="message">{{ worded(message) }}</p>
      <slot />
    </div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.note {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 6px 10px;
  border-radius: var(--radius);
  background: var(--ground);
  font-size: 12.5px;
  overflow-wrap: break-word;
}
.note > .lucide {
  align-self: flex-start;
  margin-top: 1px;
  color: var(--tone);
}
.note:has(> button) > .lucide {
  align-self: center;
}
.lines > * {
  white-space: pre-line;
}
.lines > * + * {
  margin-top: 4px;
}
.info {
  --tone: var(--accent);
  --ground: var(--chosen);
}
.success {
  --tone: var(--good);
  --ground: var(--good-ground);
}
.warning {
  --tone: var(--caution);
  --ground: var(--caution-ground);
}
.error {
  --tone: var(--bad);
  --ground: var(--bad-ground);
}
</style>
