<script setup lang="ts">
import AppButton from '../controls/AppButton.vue'
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { deviceKindOf } from '../../core/devices/registry'
import { sweepsDrive } from '../../core/study/ready-studies'
import { useLatest } from '../host/latest'
import { useFiles } from '../stores/files'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'

const [studies, runs, files] = [useStudies(), useRuns(), useFiles()]
const study = computed(() => studies.check?.study)
const searches = computed(
  () => study.value && sweepsDrive(study.value) && deviceKindOf(study.value.device).readsLoop,
)
const run = computed(() => runs.list.find(({ state, isOutdated }) => state === 'finished' && !isOutdated))
const { value: best, isBusy } = useLatest('bestDrive', () =>
  searches.value && run.value ? { runId: run.value.id } : undefined,
)

/** A study that searches for its drive exports the one that it has found, and none before that. */
const draft = computed(() => (searches.value ? !isBusy.value && best.value : study.value) || undefined)
const { value: range, isBusy: isMeasuring } = useLatest(
  'driveRange',
  () => draft.value && { draft: { ...draft.value, figure: {} } },
)
</script>

<template>
  <p class="quiet">Play this study's drive on a signal generator, then import what your device answered.</p>
  <div class="row">
    <AppButton
      :icon="Download"
      :disabled="!draft || !range || isMeasuring"
      @click="draft && files.save('exportDrive', { draft })"
      >Export drive</AppButton
    >
    <span v-if="draft && range" data-testid="drive-range"
      >{{ searches ? 'The best drive' : 'It' }} spans {{ range }}.</span
    >
    <span v-else-if="searches" class="quiet">Run the study first, to find its best drive.</span>
  </div>
</template>
