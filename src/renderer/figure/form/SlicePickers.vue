<script setup lang="ts">
import type { PlotChoices } from '../../../core/figures/sources'
import { describeAt } from '../../../core/study/sweep'
import SelectBox from '../../controls/SelectBox.vue'

/** `subject` is what each picker places, for its label. */
defineProps<{ layout?: Pick<PlotChoices, 'slices'>; subject?: string }>()
const emit = defineEmits<{ pick: [parameter: string, value: number] }>()
</script>

<template>
  <SelectBox
    v-for="{ axis, value } in layout?.slices"
    :key="axis.parameter"
    :label="`${subject ?? 'Slice'} at ${axis.label}`"
    :value="value"
    :options="axis.values.map((at) => ({ value: at, label: describeAt(axis, at) }))"
    @pick="emit('pick', axis.parameter, $event)"
  />
</template>
