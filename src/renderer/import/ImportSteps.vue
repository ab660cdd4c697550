<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { holdsNumbers } from '../../core/data/column-kinds'
import StepList from '../controls/StepList.vue'
import { useLatest } from '../host/latest'
import { useDevices } from '../stores/devices'
import { fileNameOf, holdsInput, signalNames, stepTitles, tableOf, useImport } from '../stores/import'
import ChooseStep from './ChooseStep.vue'
import LabelsUse from './LabelsUse.vue'
import LoopUse from './LoopUse.vue'
import OwnInputUse from './OwnInputUse.vue'
import ReadStep from './ReadStep.vue'
import ResponsesUse from './ResponsesUse.vue'
import SeriesUse from './SeriesUse.vue'

const store = useImport()
const { value: preview, isBusy } = useLatest('previewData', () =>
  store.file && store.parsed.data ? { file: store.file, settings: store.parsed.data } : undefined,
)
const table = computed(() => tableOf(preview.value))
const columns = computed(() => (table.value?.columns ?? []).filter(holdsNumbers).map(({ name }) => name))
const hasOneTable = computed(() => Boolean(preview.value?.inspection.table))

const devices = useDevices()
const { value: recognised, isBusy: isRecognising } = useLatest('recogniseRecording', () =>
  devices.drives.length > 0 && !store.revised && store.use !== 'loop' && store.file && store.parsed.data
    ? { file: store.file, settings: store.parsed.data }
    : undefined,
)
watch(recognised, (found) => (store.recognised = found))
const likelyUse = computed(() => {
  if (store.use || isRecognising.value) return store.use
  // A device that waits for its probe speaks for a loop.
  if (recognised.value ?? store.deviceId) return recognised.value ? 'responses' : 'loop'
  const hasInputFile = store.moreFiles.some(holdsInput) && !holdsInput(store.file)
  return hasInputFile ? 'own-input' : preview.value?.likelyUse
})
/** A study that is being revised takes several tables only if its settings say how. */
const takesAll = computed(
  () =>
    preview.value?.canTakeAll &&
    (!store.revised || store.use === 'loop' || 'recordings' in store.revised.values),
)
const isRead = computed(() => Boolean(table.value && !isBusy.value && (hasOneTable.value || takesAll.value)))
const place = computed(() => store.steps.indexOf(store.step))
/** As it was on leaving the second step, since running the studies gives a new device its id. */
const chosenDevice = ref(store.deviceId)
watch(
  () => store.step,
  () => (chosenDevice.value = store.deviceId),
)
const steps = computed(() =>
  store.steps.map((step, s) => ({ title: stepTitles[step], isDone: s < place.value })),
)
const uses = {
  loop: LoopUse,
  series: SeriesUse,
  labels: LabelsUse,
  responses: ResponsesUse,
  'own-input': OwnInputUse,
}
</script>

<template>
  <div class="pane import">
    <header class="row">
      <h1 class="clipped grow">
        {{ fileNameOf(store.file)
        }}<span v-if="store.moreFiles.length > 0" class="quiet"> and {{ store.moreFiles.length }} more</span>
      </h1>
      <StepList label="Steps of the import" :steps="steps" :current="place" />
    </header>
    <ReadStep v-if="store.step === 'read'" :is-read="isRead" />
    <ChooseStep
      v-else-if="store.step === 'choose'"
      :likely-use="likelyUse"
      :has-one-table="hasOneTable"
      :is-recognising="isRecognising"
    />
    <p v-else-if="!table" class="empty" role="status">Reading the file…</p>
    <!-- Going back loses nothing that was set here, unless the columns change. -->
    <KeepAlive :max="3">
      <component
        :is="uses[store.use]"
        v-if="store.step === 'set-up' && store.use && table"
        :key="`${store.use} ${columns} ${chosenDevice} ${store.recognised?.driveId}`"
        :name="fileNameOf(store.file)"
        :preview="preview!"
        :columns="columns"
        :signals="signalNames(table)"
      />
    </KeepAlive>
  </div>
</template>

<style scoped>
.import {
  min-height: 0;
}
header {
  flex: none;
  height: 44px;
  padding: 0 16px;
  border-bottom: var(--rule);
}
h1 {
  font-size: 15px;
}
h1 .quiet {
  font-weight: normal;
}
</style>
