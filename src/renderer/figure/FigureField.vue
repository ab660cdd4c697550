<script setup lang="ts">
import ParsedInput from '../controls/ParsedInput.vue'
import { parseNumber } from '../form/number-text'
import { useFigureSettings } from '../stores/figure-settings'

defineProps<{ label: string; keys: string[]; placeholder?: string; isText?: boolean }>()
const store = useFigureSettings()
const parseText = (text: string) => text || undefined
</script>

<template>
  <ParsedInput
    :label="label"
    :value="store.valueAt(...keys)"
    :parse="isText ? parseText : parseNumber"
    :placeholder="placeholder"
    :is-invalid="Boolean(store.problemAt(...keys))"
    @edit="store.set(keys, $event)"
  />
</template>
