<script setup lang="ts">
import { waveformFormats } from '../../core/laboratory/playback'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { parseNumber, parseWholeNumber } from '../form/number-text'

defineProps<{ /** What no number of points means. */ usualPoints: string }>()
/** As typed, so not yet checked. */
const playback = defineModel<Record<string, unknown>>({ required: true })
const formats = Object.entries(waveformFormats).map(([value, { label }]) => ({
  value: value as unknown,
  label,
}))
const edit = (changes: object) => (playback.value = { ...playback.value, ...changes })
</script>

<template>
  <div class="fields">
    <label
      >Format
      <SelectBox
        label="Format"
        :value="playback.format ?? 'table'"
        :options="formats"
        @pick="edit({ format: $event })"
    /></label>
    <label
      >Points, at most
      <ParsedInput
        label="Points, at most"
        :value="playback.points"
        :parse="parseWholeNumber"
        :placeholder="usualPoints"
        @edit="edit({ points: $event })"
    /></label>
    <label
      >Points per step
      <ParsedInput
        label="Points per step"
        :value="playback.hold"
        :fallback="1"
        :parse="parseWholeNumber"
        @edit="edit({ hold: $event })"
    /></label>
    <label
      >Points a second
      <ParsedInput
        label="Points a second"
        :value="playback.rate"
        :parse="parseNumber"
        placeholder="not given"
        @edit="edit({ rate: $event })"
    /></label>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 1.9fr 1fr 1fr 1fr;
  gap: 8px;
}
label {
  display: grid;
  gap: 2px;
  min-width: 0;
}
</style>
