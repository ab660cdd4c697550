<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { searchesForDrive } from '../../core/study/ready-studies'
import AppButton from '../controls/AppButton.vue'
import { useLatest } from '../host/latest'
import { useDevices } from '../stores/devices'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'

const [studies, runs, devices] = [useStudies(), useRuns(), useDevices()]
const study = computed(() => studies.check?.study)
const searches = computed(() => study.value && searchesForDrive(study.value))
const run = computed(() => runs.list.find(({ state, isOutdated }) => state === 'finished' && !isOutdated))
const { value: best, isBusy } = useLatest('bestDrive', () =>
  searches.value && run.value ? { runId: run.value.id } : undefined,
)

/** A study that searches for its drive exports the one that it has found, and none before that. */
const draft = computed(() => (searches.value ? !isBusy.value && best.value : study.value) || undefined)
const { value: range } = useLatest(
  'driveRange',
  () => draft.value && { draft: { ...draft.value, figure: {} } },
)

function choose(): void {
  const title = `The drive of ${study.value?.name}`
  devices.driveToExport = draft.value && { title, draft: draft.value, originId: studies.selected?.id }
}
</script>

<template>
  <p class="quiet">Play this study's drive on a signal generator, then import what your device answered.</p>
  <div class="row">
    <AppButton :icon="Download" :disabled="!draft" @click="choose">Export drive</AppButton>
    <span v-if="draft && range" data-testid="drive-range"
      >{{ searches ? 'The best drive' : 'It' }} spans {{ range }}.</span
    >
    <span v-else-if="searches && !draft" class="quiet">Run the study first, to find its best drive.</span>
  </div>
</template>
