<script setup lang="ts">
import { ChevronDown, ChevronUp } from '@lucide/vue'
import { ref, watch } from 'vue'
import type { Encoding } from '../../core/data/import-settings'
import type { TableInspection } from '../../core/data/inspect'
import { RAW_LINES } from '../../core/data/raw-text'
import { printable } from '../../core/data/wording'
import AppButton from '../controls/AppButton.vue'
import { useLatest } from '../host/latest'

/** Lines shown before the table begins. */
const LEAD = 8

const props = defineProps<{ file: string; encoding?: Encoding; table?: TableInspection }>()
const firstLine = ref(1)
const { value: raw } = useLatest('rawText', () => ({
  file: props.file,
  encoding: props.encoding,
  firstLine: firstLine.value,
}))

// A table far down the file is shown where it begins.
watch(
  () => props.table && (props.table.headerLine || props.table.firstLine),
  (start) => start && (firstLine.value = start > 2 * LEAD ? start - LEAD : 1),
  { immediate: true },
)

function roleOf(line: number): string | undefined {
  if (!props.table) return undefined
  if (line === props.table.headerLine) return 'header'
  return line >= props.table.firstLine && line <= props.table.lastLine ? undefined : 'skipped'
}
</script>

<template>
  <template v-if="raw">
    <div class="row heading" data-repeats>
      <strong>Raw text{{ raw.file ? ` of ${printable(raw.file)}` : '' }}</strong>
      <span class="quiet grow">{{
        table ? 'The header is marked, and lines outside the table are grey.' : ''
      }}</span>
      <AppButton
        look="bare"
        :icon="ChevronUp"
        label="Earlier lines"
        :disabled="firstLine === 1"
        @click="firstLine = Math.max(1, firstLine - RAW_LINES)"
      />
      <AppButton
        look="bare"
        :icon="ChevronDown"
        label="Later lines"
        :disabled="!raw.hasMore"
        @click="firstLine += RAW_LINES"
      />
    </div>
    <div :key="raw.firstLine" class="raw boxed" role="region" aria-label="Raw text" tabindex="0">
      <div
        v-for="(line, i) in raw.lines"
        :key="i"
        :class="roleOf(raw.firstLine + i)"
        :data-line="raw.firstLine + i"
      >
        {{ line.split('\t').map(printable).join('\t') }}
      </div>
      <p v-if="raw.lines.length === 0" class="quiet">Only the start of a large file can be shown.</p>
    </div>
  </template>
</template>

<style scoped>
.heading {
  margin-bottom: -4px;
}
.raw {
  flex: 1 1 0;
  min-height: 120px;
  padding: 4px 0;
  font: var(--code-font);
  overflow: auto;
}
.raw > div {
  width: max-content;
  min-width: 100%;
  white-space: pre;
}
.raw > div::before {
  content: attr(data-line);
  display: inline-block;
  min-width: 44px;
  margin-right: 12px;
  color: var(--quiet);
  text-align: right;
}
.header {
  background: var(--chosen);
}
.skipped {
  background: var(--panel);
  color: var(--quiet);
}
</style>
