<script setup lang="ts">
import AppButton from '../controls/AppButton.vue'
import { MoveHorizontal } from '@lucide/vue'
import { limits } from '../../core/base'
import type { StudyDraft } from '../../core/study/schema'
import { useStudies } from '../stores/studies'
import { axisOver } from './axis-edits'
import type { AxisModel } from './form-model'
import SweepAxis from './SweepAxis.vue'

defineProps<{ draft: StudyDraft; axes: AxisModel[]; parameters: { label: string; value: string }[] }>()
const emit = defineEmits<{ add: [] }>()
const studies = useStudies()
</script>

<template>
  <SweepAxis
    v-for="axis in axes"
    :key="axis.path"
    :axis="axis"
    :parameters="parameters"
    @replace="studies.set(axis.path, $event)"
    @retarget="studies.set(axis.path, axisOver(draft, $event))"
  />
  <AppButton v-if="axes.length < limits.sweepAxes" :icon="MoveHorizontal" @click="emit('add')"
    >Add a sweep axis</AppButton
  >
</template>
