<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import { computed } from 'vue'
import type { RunInfo } from '../../core/api'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { progressText } from './run-text'

const props = defineProps<{ run: RunInfo }>()
const [project, runs] = [useProject(), useRuns()]
const progress = computed(() => project.progress[props.run.id])
</script>

<template>
  <div v-if="run.state === 'running'" class="row">
    <div class="grow">
      <progress aria-label="Trainings done" :value="progress?.done ?? 0" :max="progress?.total ?? 1" />
      <div class="quiet">{{ progressText(progress) }}</div>
    </div>
    <NButton size="small" @click="runs.control('pauseRun', run.id)">Pause</NButton>
    <NButton size="small" @click="runs.control('cancelRun', run.id)">Cancel</NButton>
  </div>
  <NAlert
    v-else-if="run.state !== 'finished'"
    :type="run.state === 'failed' ? 'error' : 'warning'"
    :show-icon="false"
  >
    <div class="row">
      <span v-if="run.state === 'failed'" class="grow">This run failed. {{ run.error }}</span>
      <span v-else class="grow">This run was {{ run.state }}. The masks that finished are kept.</span>
      <NButton size="small" @click="runs.control('resumeRun', run.id)">Resume</NButton>
      <NButton v-if="run.state !== 'cancelled'" size="small" @click="runs.control('cancelRun', run.id)"
        >Cancel</NButton
      >
    </div>
  </NAlert>
  <NAlert v-else-if="run.error" type="warning" :show-icon="false">{{ run.error }}</NAlert>
  <NAlert v-if="run.note" type="info" :show-icon="false">{{ run.note }}</NAlert>
</template>

<style scoped>
progress {
  display: block;
  width: 100%;
}
</style>
