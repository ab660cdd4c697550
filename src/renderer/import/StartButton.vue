<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref } from 'vue'
import type { StudyDraft } from '../../core/study/schema'
import { useLatest } from '../host/latest'
import { useImport } from '../stores/import'

const props = defineProps<{ drafts: StudyDraft[] }>()
const store = useImport()
const { value: check, error } = useLatest('checkStudy', () => props.drafts[0] && { draft: props.drafts[0] })
const problem = computed(() => error.value ?? check.value?.problems.map(({ message }) => message).join(' '))
const { value: estimate } = useLatest('outlook', () => check.value?.study && { draft: check.value.study })
// A loop's doubts are on its screen already.
const warnings = computed(() =>
  estimate.value?.warnings.filter(({ code }) => code !== 'doubtful-fit' && code !== 'no-model-fits'),
)
const isStarting = ref(false)

async function start(): Promise<void> {
  isStarting.value = true
  await store.runStudies(props.drafts).finally(() => (isStarting.value = false))
}
</script>

<template>
  <div class="start">
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <p v-for="{ message } in warnings" :key="message" class="caution" role="status">{{ message }}</p>
    <NButton type="primary" :disabled="!check?.study || isStarting" @click="start">{{
      drafts.length > 1 ? `Run ${drafts.length} studies` : 'Run the study'
    }}</NButton>
  </div>
</template>

<style scoped>
.start {
  position: sticky;
  bottom: -14px;
  margin-bottom: -14px;
  padding: 8px 0;
  border-top: var(--rule);
  background: var(--page);
}
</style>
