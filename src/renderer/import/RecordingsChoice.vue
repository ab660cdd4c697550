<script setup lang="ts">
import SelectBox from '../controls/SelectBox.vue'

defineProps<{ count: number; value?: string }>()
const emit = defineEmits<{ pick: [value: string] }>()
const OPTIONS = [
  { value: 'separate', label: 'Separate' },
  { value: 'joined', label: 'Joined' },
]
</script>

<template>
  <div v-if="count > 1" class="setting">
    Recordings
    <SelectBox
      label="Recordings"
      placeholder="Choose…"
      :value="value"
      :options="OPTIONS"
      @pick="emit('pick', $event)"
    />
    <p class="quiet">
      The file seems to hold {{ count }}. Separate ones are not trained or scored across their joins.
    </p>
  </div>
</template>
