<script setup lang="ts">
import { computed } from 'vue'
import type { RunInfo } from '../../core/api'
import AppNote from '../controls/AppNote.vue'
import { useLatest } from '../host/latest'

const props = defineProps<{ run: RunInfo; isNamed?: boolean }>()
// Some checks need the scores, so they are made again when the run stops.
const { value: warnings, error } = useLatest('runWarnings', () => ({ runId: props.run.id }), {
  refresh: () => props.run.state,
})
const messages = computed(() =>
  [
    ...(error.value ? [`This run could not be checked for warnings. ${error.value}`] : []),
    ...(warnings.value ?? []).map(({ message }) => message),
  ].map((message) => (props.isNamed ? `${props.run.study.name}: ${message}` : message)),
)
</script>

<template>
  <AppNote v-if="messages.length > 0" tone="warning" :messages="messages" data-testid="warnings" />
</template>
