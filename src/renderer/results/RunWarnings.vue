<script setup lang="ts">
import { NAlert } from 'naive-ui'
import type { RunInfo } from '../../core/api'
import { useLatest } from '../host/latest'

const props = defineProps<{ run: RunInfo }>()
// Some checks need the scores, so they are made again when the run stops.
const { value: warnings, error } = useLatest('runWarnings', () => ({ runId: props.run.id }), {
  refresh: () => props.run.state,
})
</script>

<template>
  <NAlert v-if="error || warnings?.length" type="warning" :show-icon="false" data-testid="warnings">
    <div v-if="error">This run could not be checked for warnings. {{ error }}</div>
    <div v-for="{ message } in warnings" :key="message">{{ message }}</div>
  </NAlert>
</template>
