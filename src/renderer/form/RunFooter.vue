<script setup lang="ts">
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import { Play } from '@lucide/vue'
import { formatCount } from '../../core/base'
import { settingsOf } from '../../core/study/schema'
import { useLatest } from '../host/latest'
import { durationText } from '../results/run-text'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'

defineProps<{ firstFault?: string }>()
const emit = defineEmits<{ showProblem: [] }>()
const [project, studies, runs] = [useProject(), useStudies(), useRuns()]
const saveTexts = {
  saved: 'Saved',
  saving: 'Saving…',
  refused: 'Not saved to run, but your edits are kept',
  failed: 'Not saved: saving failed',
}
// The estimate comes from timing a few trainings, so it is taken again once the workers are idle.
const { value: estimate } = useLatest(
  'outlook',
  () => studies.check?.study && { draft: settingsOf(studies.check.study) },
  { refresh: () => [project.session?.preferences.workers, project.queued.length > 0] },
)

async function run(): Promise<void> {
  await runs.start()
  if (studies.problems.length > 0) emit('showProblem')
}
</script>

<template>
  <footer class="stack">
    <div v-if="estimate?.warnings.length" class="warnings" tabindex="0">
      <AppNote tone="warning" :messages="estimate.warnings.map(({ message }) => message)" />
    </div>
    <div class="row">
      <div class="grow">
        <div v-if="estimate" data-testid="estimate">
          {{ formatCount(estimate.trainings) }} {{ estimate.trainings === 1 ? 'training' : 'trainings' }},
          <span style="white-space: nowrap">about {{ durationText(Math.max(1, estimate.seconds)) }}</span>
        </div>
        <button v-if="firstFault" class="plain problem" @click="emit('showProblem')">
          <u>Go to {{ firstFault }}</u>
        </button>
        <div role="status" :class="['refused', 'failed'].includes(studies.saveState) ? 'problem' : 'quiet'">
          {{ saveTexts[studies.saveState] }}
        </div>
      </div>
      <AppButton
        look="primary"
        class="run"
        :icon="Play"
        :disabled="runs.isStarting || (runs.isUnderWay && studies.saveState === 'saved')"
        @click="run"
        >Run</AppButton
      >
    </div>
  </footer>
</template>

<style scoped>
footer {
  padding: 8px 16px;
  border-top: var(--rule);
}
.row {
  min-height: 40px;
}
footer .run {
  height: 34px;
  padding: 0 12px;
}
.warnings {
  max-height: 22vh;
  overflow-y: auto;
}
</style>
