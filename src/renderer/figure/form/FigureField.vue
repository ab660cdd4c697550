<script setup lang="ts">
import { RotateCcw } from '@lucide/vue'
import AppButton from '../../controls/AppButton.vue'
import ParsedInput from '../../controls/ParsedInput.vue'
import { parseNumber } from '../../form/number-text'
import type { SettingsEditor } from '../settings-editor'

const props = defineProps<{
  editor: SettingsEditor
  label: string
  keys: string[]
  /** A text here makes it a field for text. */
  fallback?: string | number
  placeholder?: string
}>()
/** An emptied text is a wish for none, unless there is none anyway. */
const parse = (text: string) =>
  typeof props.fallback !== 'string' ? parseNumber(text) : text || (props.fallback ? '' : undefined)
</script>

<template>
  <div class="field">
    <ParsedInput
      :label="label"
      :value="editor.valueAt(keys)"
      :parse="parse"
      :fallback="fallback"
      :placeholder="placeholder ?? 'none'"
      :is-invalid="Boolean(editor.problemAt(keys))"
      @edit="editor.set(keys, $event)"
    />
    <AppButton
      v-if="editor.valueAt(keys) !== undefined"
      look="bare"
      :icon="RotateCcw"
      :label="`Reset ${label}`"
      @click="editor.set(keys, undefined)"
    />
  </div>
</template>

<style scoped>
.field {
  position: relative;
  flex: 1;
  min-width: 0;
}
.field:has(button) input {
  padding-right: 26px;
}
button {
  position: absolute;
  top: 2px;
  right: 2px;
}
button :deep(.lucide) {
  width: 13px;
}
</style>
