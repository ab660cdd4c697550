<script setup lang="ts">
import { Play, TriangleAlert } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { StudyTies } from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import { useLatest } from '../host/latest'
import { useImport } from '../stores/import'
import StepFrame from './StepFrame.vue'

const props = defineProps<{
  drafts: StudyDraft[]
  /** What the step itself has found. */
  errors?: string[]
  cautions?: string[]
  /** Gives what ties the studies to a device or a drive, once they are to run. */
  tie?: () => StudyTies | Promise<StudyTies>
}>()
const store = useImport()
const {
  value: check,
  error,
  isBusy,
} = useLatest('checkStudy', () => props.drafts[0] && { draft: props.drafts[0] })
const { value: estimate } = useLatest('outlook', () => check.value?.study && { draft: check.value.study })
const problems = computed(() => [
  ...(props.errors ?? []),
  ...(error.value ? [error.value] : (check.value?.problems.map(({ message }) => message) ?? [])),
])
// A loop's doubts are among its cautions already.
const warnings = computed(() => [
  ...(props.cautions ?? []),
  ...(estimate.value?.warnings ?? [])
    .filter(({ code }) => !['doubtful-fit', 'no-model-fits', 'unused-sweeps'].includes(code))
    .map(({ message }) => message),
])
const isStarting = ref(false)

async function start(): Promise<void> {
  isStarting.value = true
  await store.runStudies(props.drafts, props.tie).finally(() => (isStarting.value = false))
}
</script>

<template>
  <StepFrame>
    <template #settings><slot name="settings" /></template>
    <!-- Messages come and go below the plot, which so holds still under a drag. -->
    <slot name="plot" />
    <AppNote v-if="problems.length > 0" tone="error" :messages="problems" data-testid="problems" />
    <AppNote v-if="warnings.length > 0" tone="warning" :messages="warnings" data-testid="cautions" />
    <slot />
    <template #status>
      <span v-if="isBusy" class="quiet" role="status">Checking the study…</span>
      <span v-if="warnings.length > 0" class="row count"
        ><TriangleAlert />{{ warnings.length }} {{ warnings.length === 1 ? 'warning' : 'warnings' }}</span
      >
    </template>
    <template #next>
      <slot name="next">
        <AppButton
          look="primary"
          :icon="Play"
          :disabled="!check?.study || drafts.length === 0 || isStarting"
          @click="start"
          >{{ drafts.length > 1 ? `Run ${drafts.length} studies` : 'Run the study' }}</AppButton
        >
      </slot>
    </template>
  </StepFrame>
</template>

<style scoped>
.count {
  gap: 4px;
  margin-right: 8px;
  color: var(--caution);
}
</style>
