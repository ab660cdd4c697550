<script setup lang="ts">
import { pageOf } from '../../core/figures/document'
import type { StudyDraft } from '../../core/study/schema'
import ChartView from '../figure/ChartView.vue'
import { useLatest } from '../host/latest'
import { worded } from '../workbench/wording'

const props = defineProps<{ draft?: StudyDraft }>()
const { value: overlay, isBusy } = useLatest(
  'figure',
  () => props.draft && { figure: pageOf({ source: { kind: 'device', draft: props.draft }, settings: {} }) },
)
</script>

<template>
  <template v-if="overlay">
    <div class="stack alignment" :aria-busy="isBusy">
      <ChartView
        :figure="overlay.figure"
        :settings="{ width: 170, height: 66 }"
        :caption="overlay.figure.caption"
      />
    </div>
    <p data-testid="alignment">{{ worded(overlay.figure.findings?.join(' ') ?? '') }}</p>
  </template>
  <p v-else-if="isBusy" class="quiet" role="status" aria-busy="true">Aligning the recording…</p>
</template>

<style scoped>
.alignment {
  height: 40vh;
}
</style>
