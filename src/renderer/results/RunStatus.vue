<script setup lang="ts">
import { Pause, Play, X } from '@lucide/vue'
import { computed } from 'vue'
import type { RunInfo } from '../../core/api'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { progressText } from './run-text'

const props = defineProps<{ run: RunInfo; isNamed?: boolean }>()
const [project, runs] = [useProject(), useRuns()]
const progress = computed(() => project.progress[props.run.id])
const name = computed(() => (props.isNamed ? `${props.run.study.name}: ` : ''))
const stopText = computed(() => {
  const { state, error } = props.run
  return (
    name.value +
    (state === 'failed'
      ? `This run failed. ${error}`
      : `This run was ${state}. The masks that finished are kept.`)
  )
})
</script>

<template>
  <div v-if="run.state === 'running'" class="row">
    <div class="grow stack progress">
      <progress aria-label="Trainings done" :value="progress?.done ?? 0" :max="progress?.total ?? 1" />
      <div class="quiet clipped">{{ name }}{{ progressText(progress, project.isCutOff) }}</div>
    </div>
    <AppButton :icon="Pause" @click="runs.control('pauseRun', run.id)">Pause</AppButton>
    <AppButton :icon="X" @click="runs.control('cancelRun', run.id)">Cancel</AppButton>
  </div>
  <AppNote
    v-else-if="run.state !== 'finished'"
    :tone="run.state === 'failed' ? 'error' : 'warning'"
    :messages="[stopText]"
  >
    <template #actions>
      <AppButton :icon="Play" @click="runs.control('resumeRun', run.id)">Resume</AppButton>
      <AppButton v-if="run.state !== 'cancelled'" :icon="X" @click="runs.control('cancelRun', run.id)"
        >Cancel</AppButton
      >
    </template>
  </AppNote>
  <AppNote v-else-if="run.error" tone="warning" :messages="[name + run.error]" />
  <AppNote v-if="run.note" tone="info" :messages="[name + run.note]" />
</template>

<style scoped>
.progress {
  gap: 4px;
  padding-top: 4px;
}
</style>
