<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import { computed, ref, shallowRef } from 'vue'
import { formatNumber } from '../../core/base'
import { FITTED_KEYS, MINOR_LOOPS_GUESSED } from '../../core/devices/measured-settings'
import { readyStudy } from '../../core/study/ready-studies'
import { type ReadyTask, readyTasks } from '../../core/study/ready-tasks'
import CheckBox from '../controls/CheckBox.vue'
import CheckList from '../controls/CheckList.vue'
import SelectBox from '../controls/SelectBox.vue'
import ChartView from '../figure/ChartView.vue'
import { useLatest } from '../host/latest'
import { useFiles } from '../stores/files'
import { useImport } from '../stores/import'
import { useScreenUndo } from '../workbench/screen-undo'
import LoopOverlay from './LoopOverlay.vue'
import MinorLoopAdvice from './MinorLoopAdvice.vue'
import StartButton from './StartButton.vue'

const props = defineProps<{ name: string; columns: string[] }>()
const [store, files] = [useImport(), useFiles()]
const title = computed(() => props.name.replace(/\.\w+$/, ''))
const fileNameOf = (file: string) => file.split('/').at(-1)
const options = computed(() => props.columns.map((value) => ({ value, label: value })))
const taskOptions = Object.entries(readyTasks).map(([value, { label }]) => ({
  value: value as ReadyTask,
  label,
}))
const UNEDITED = {
  thresholdLow: undefined,
  thresholdHigh: undefined,
  correction1: undefined,
  correction2: undefined,
}

const MODELS = [
  { value: 'auto', label: 'Auto' },
  { value: 'preisach', label: 'Preisach' },
  { value: 'two-branch', label: 'Two branches' },
  { value: 'curve', label: 'No hysteresis' },
]
const edits = shallowRef<Record<string, unknown>>(
  store.revised
    ? {
        model: 'two-branch',
        ...store.revised.values,
        ...Object.fromEntries(FITTED_KEYS.map((key) => [key, undefined])),
      }
    : { model: 'auto' },
)
useScreenUndo(
  () => edits.value,
  (earlier) => (edits.value = earlier),
)
const edit = (changes: object) => (edits.value = { ...edits.value, ...changes })

const fitted = computed(() => ({
  ...edits.value,
  kind: 'measured',
  ...store.source(),
  moreFiles: store.moreFiles.length > 0 ? store.moreFiles : undefined,
}))
const { value: report, error, isBusy } = useLatest('fitDevice', () => ({ device: fitted.value }))
const loop = computed(() => report.value?.loop)
const measured = computed(() => ({ ...fitted.value, ...report.value?.settings }))
const measuredStudy = computed(() => ({
  name: title.value,
  task: { kind: 'capacity' },
  device: measured.value,
}))
const { value: plot, isBusy: isDrawing } = useLatest('figure', () =>
  report.value && !loop.value && !isBusy.value
    ? { source: { kind: 'fit' as const, draft: measuredStudy.value }, settings: {} }
    : undefined,
)

const usesLines = ref(false)
const usesSpread = ref(false)
const usesNoise = ref(true)
const tasks = ref(taskOptions.map(({ value }) => value))

const device = computed(() => ({
  ...((usesLines.value && loop.value?.straightDevice) || measured.value),
  ...(usesSpread.value && loop.value && { thresholdNoise: loop.value.thresholdSpread }),
}))
const drafts = computed(() => {
  if (!report.value || isBusy.value) return []
  const { driveRange, readoutNoise, maxOrder } = report.value
  const choices = { noise: usesNoise.value ? readoutNoise : undefined, maxOrder }
  return tasks.value.map((kind) => readyStudy(title.value, device.value, driveRange, kind, choices))
})
</script>

<template>
  <NAlert v-if="report?.verdict" type="error" :show-icon="false" data-testid="verdict">{{
    report.verdict
  }}</NAlert>
  <div class="row wrap">
    <SelectBox
      label="Response column"
      placeholder="Response…"
      :value="edits.response ?? report?.settings.response"
      :options="options"
      @pick="edit({ ...UNEDITED, response: $event, magnitude: undefined })"
    />
    against
    <SelectBox
      label="Drive column"
      placeholder="Drive…"
      :value="edits.drive ?? report?.settings.drive"
      :options="options"
      @pick="edit({ ...UNEDITED, drive: $event })"
    />
    <CheckBox :is-checked="report?.settings.magnitude" @toggle="edit({ ...UNEDITED, magnitude: $event })"
      >Sign was dropped</CheckBox
    >
  </div>
  <div class="row wrap">
    Model
    <SelectBox
      label="Model"
      :value="edits.model"
      :options="MODELS"
      @pick="edit({ ...UNEDITED, model: $event })"
    />
    <NButton size="small" @click="files.addMeasurements">Add measurements…</NButton>
    <NButton
      v-for="file in store.moreFiles"
      :key="file"
      size="tiny"
      :aria-label="`Leave out ${fileNameOf(file)}`"
      @click="store.moreFiles = store.moreFiles.filter((other) => other !== file)"
      >{{ fileNameOf(file) }} ✕</NButton
    >
    <span class="grow" />
    <NButton v-if="loop" size="small" @click="edit(UNEDITED)">Reset the fit</NButton>
  </div>
  <NAlert v-if="error" type="error" :show-icon="false">{{ error }}</NAlert>
  <p v-else-if="!report" class="empty" role="status">Fitting the loop…</p>
  <template v-else>
    <figure v-if="loop" :aria-busy="isBusy">
      <LoopOverlay
        :report="loop"
        :edits="edits"
        :shows-lines="usesLines"
        @edit="(key, value) => edit({ [key]: value })"
      />
      <figcaption class="quiet">
        Grey dots are the data, orange is branch 1 and blue is branch 2. Drag a handle to correct the model.
      </figcaption>
    </figure>
    <figure v-else :aria-busy="isBusy || isDrawing">
      <ChartView v-if="plot" :figure="plot.figure" :settings="{ width: 180, height: 70 }" />
      <p v-else class="empty" role="status">Drawing the fit…</p>
    </figure>
    <p data-testid="findings">{{ report.findings.join(' ') }}</p>
    <p v-for="note in [...report.doubts, ...report.notes]" :key="note" class="caution">{{ note }}</p>
    <MinorLoopAdvice v-if="report.isMajorLoopOnly" :draft="measuredStudy">{{
      MINOR_LOOPS_GUESSED
    }}</MinorLoopAdvice>
    <div v-if="loop" class="row wrap">
      <CheckBox :is-checked="usesLines" @toggle="usesLines = $event">Use the nearest straight lines</CheckBox>
      <CheckBox v-if="loop.thresholdSpread" :is-checked="usesSpread" @toggle="usesSpread = $event"
        >Use the spread, {{ formatNumber(loop.thresholdSpread, 2) }}, as threshold noise</CheckBox
      >
    </div>
    <div v-if="store.revised">
      <NButton type="primary" :disabled="isBusy" @click="store.apply(device)">Apply to the study</NButton>
    </div>
    <template v-else>
      <CheckBox :is-checked="usesNoise" @toggle="usesNoise = $event"
        >Use the readings' scatter, {{ formatNumber(100 * report.readoutNoise, 2) }}% of half the range, as
        read-out noise</CheckBox
      >
      <div class="row">
        Find the best drive for
        <CheckList label="Tasks" :values="tasks" :options="taskOptions" @pick="tasks = $event" />
      </div>
      <StartButton :drafts="drafts" />
    </template>
  </template>
</template>

<style scoped>
figure {
  max-width: 760px;
  margin: 0;
}
p {
  margin: 0;
}
</style>
