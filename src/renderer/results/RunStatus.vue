<script setup lang="ts">
import { NAlert, NButton, NProgress } from 'naive-ui'
import { storeToRefs } from 'pinia'
import { useRuns } from '../stores/runs'
import { percentDone, progressText } from './run-text'

const runs = useRuns()
const { shown: run, progress } = storeToRefs(runs)
</script>

<template>
  <template v-if="run">
    <div v-if="run.state === 'running'" class="row">
      <div class="grow">
        <NProgress :percentage="percentDone(progress)" :show-indicator="false" />
        <span class="quiet">{{ progressText(progress) }}</span>
      </div>
      <NButton size="small" @click="runs.control('cancelRun')">Cancel</NButton>
    </div>
    <NAlert
      v-else-if="run.state !== 'finished'"
      :type="run.state === 'failed' ? 'error' : 'warning'"
      :show-icon="false"
    >
      <div class="row">
        <span v-if="run.state === 'failed'" class="grow">This run failed. {{ run.error }}</span>
        <span v-else class="grow">This run was {{ run.state }}. The masks that finished are kept.</span>
        <NButton size="small" @click="runs.control('resumeRun')">Resume</NButton>
      </div>
    </NAlert>
    <NAlert v-if="run.isOutdated" type="info" :show-icon="false"
      >This run was made with other settings than the form shows.</NAlert
    >
    <NAlert v-if="run.svdFallbacks > 0" type="info" :show-icon="false">
      Trainings solved by SVD, because Cholesky could not be trusted: {{ run.svdFallbacks }}. A larger ridge λ
      avoids this.
    </NAlert>
  </template>
</template>
