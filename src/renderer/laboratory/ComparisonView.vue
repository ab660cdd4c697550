<script setup lang="ts">
import { Download, FileText, Plus } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import type { RecordingView, RunInfo } from '../../core/api'
import { pageOf } from '../../core/figures/document'
import { settingsFor } from '../../core/figures/sources'
import { SCORE_TITLES, scoreCells } from '../../core/laboratory/scores'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import CheckBox from '../controls/CheckBox.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { call } from '../host/client'
import { useLatest } from '../host/latest'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useNotices } from '../stores/notices'
import { useProject } from '../stores/project'

const TONES = { agrees: 'success', disagrees: 'error', unsettled: 'info' } as const

const props = defineProps<{ run: RunInfo; showsWaveform?: boolean }>()
const emit = defineEmits<{ load: [comparison: RecordingView | undefined] }>()
const [project, files] = [useProject(), useFiles()]
const {
  value: comparison,
  error,
  isBusy,
} = useLatest('comparison', () => ({ runId: props.run.id }), {
  refresh: () => [props.run.state, project.view?.devices],
})
watch(comparison, (latest) => emit('load', latest ?? undefined))
const showsAll = ref(false)
const rows = computed(() =>
  comparison.value
    ? (showsAll.value ? comparison.value.scores : [comparison.value.headline]).map(scoreCells)
    : [],
)
const source = computed(() => ({ kind: 'recording' as const, runId: props.run.id }))

async function addToFit(): Promise<void> {
  const { id } = project.putDevice(await call('addToFit', { runId: props.run.id }))
  useNotices().succeed('The recording is now one of the measurements, and the device is fitted again.')
  useNavigation().showDevice(id)
}
</script>

<template>
  <AppNote
    v-if="error"
    tone="error"
    :messages="[`The recording could not be compared with its prediction. ${error}`]"
  />
  <p v-else-if="!comparison && isBusy" class="quiet" role="status" aria-busy="true">
    Comparing with the prediction…
  </p>
  <div v-else-if="comparison" class="stack" data-testid="comparison">
    <AppNote :tone="TONES[comparison.outcome]" :messages="[comparison.verdict]">
      <template v-if="comparison.canBeAddedToFit && comparison.outcome !== 'agrees'" #actions>
        <AppButton :icon="Plus" title="It then no longer counts as a test" @click="addToFit"
          >Add to the fit</AppButton
        >
      </template>
    </AppNote>
    <slot />
    <AppNote v-if="comparison.doubts.length > 0" tone="warning" :messages="comparison.doubts" />
    <div class="row wrap scores">
      <table aria-label="Measured and predicted" class="grow">
        <thead>
          <tr>
            <th v-for="title in SCORE_TITLES" :key="title">{{ title }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="[label, measured, ...predicted] in rows" :key="label">
            <th scope="row">{{ label }}</th>
            <td><strong>{{ measured }}</strong></td>
            <td v-for="(text, c) in predicted" :key="c">{{ text }}</td>
          </tr>
        </tbody>
      </table>
      <div class="row">
        <CheckBox v-if="comparison.scores.length > 1" :is-checked="showsAll" @toggle="showsAll = $event"
          >All scores</CheckBox
        >
        <AppButton :icon="Download" @click="files.save('exportComparison', { runId: run.id, format: 'csv' })"
          >Export scores</AppButton
        >
        <AppButton :icon="FileText" @click="files.save('exportComparison', { runId: run.id, format: 'html' })"
          >Export comparison</AppButton
        >
      </div>
    </div>
    <p class="quiet">{{ comparison.notes.join(' ') }}</p>
    <FigureBlock
      v-if="showsWaveform && comparison.waveform"
      :page="pageOf({ source, settings: settingsFor(source, {}) })"
      :title="`${run.study.name} waveform`"
    />
  </div>
</template>

<style scoped>
.scores {
  align-items: flex-start;
  column-gap: 24px;
}
table.grow {
  flex-basis: 380px;
}
</style>
