<script setup lang="ts">
import { formatSetting } from '../../../core/base'
import type { PlotChoices } from '../../../core/figures/sources'
import SelectBox from '../../controls/SelectBox.vue'

defineProps<{ layout?: PlotChoices }>()
const emit = defineEmits<{ pick: [parameter: string, value: number] }>()
</script>

<template>
  <SelectBox
    v-for="{ axis, value } in layout?.slices"
    :key="axis.parameter"
    :label="`Slice at ${axis.label}`"
    :value="value"
    :options="axis.values.map((at) => ({ value: at, label: `${axis.label} = ${formatSetting(at)}` }))"
    @pick="emit('pick', axis.parameter, $event)"
  />
</template>
