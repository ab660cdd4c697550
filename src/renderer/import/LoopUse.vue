<script setup lang="ts">
import { Plus, RotateCcw } from '@lucide/vue'
import { computed, ref, shallowRef, watch } from 'vue'
import { findFreeName, formatNumber } from '../../core/base'
import { FITTED_KEYS } from '../../core/devices/measured-settings'
import { pageOf } from '../../core/figures/document'
import { modelLabels } from '../../core/fitting/models/registry'
import { sentencesOf } from '../../core/fitting/sentences/findings'
import { filesOf, measurementsOf, type StudyTies } from '../../core/laboratory/records'
import type { DeviceReport } from '../../core/results/device-report'
import { studiesFromFit, withFittedDevice } from '../../core/study/fitted-studies'
import { type ReadyTask, readyTasks } from '../../core/study/ready-tasks'
import AppButton from '../controls/AppButton.vue'
import CheckBox from '../controls/CheckBox.vue'
import CheckList from '../controls/CheckList.vue'
import SelectBox from '../controls/SelectBox.vue'
import ChartView from '../figure/ChartView.vue'
import { useLatest } from '../host/latest'
import { useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { useImport, type UseProps } from '../stores/import'
import { useKeptImport } from '../stores/kept-import'
import { useProject } from '../stores/project'
import { useScreenUndo } from '../workbench/screen-undo'
import { worded } from '../workbench/wording'
import FileChips from './FileChips.vue'
import LoopOverlay from './LoopOverlay.vue'
import ReadingChoice from './ReadingChoice.vue'
import SetUpStep from './SetUpStep.vue'

const props = defineProps<UseProps>()
const { keep } = useKeptImport()
const [store, files, devices, project] = [useImport(), useFiles(), useDevices(), useProject()]
const typedName = keep(
  'typedName',
  ref(devices.find(store.deviceId)?.name ?? props.name.replace(/\.\w+$/, '').slice(0, 200)),
)
const title = computed(() => {
  const others = (project.view?.devices ?? []).filter(({ id }) => id !== store.deviceId)
  return findFreeName(typedName.value.trim() || 'Untitled device', others)
})

const options = computed(() => props.columns.map((value) => ({ value, label: value })))
const taskOptions = (Object.keys(readyTasks) as ReadyTask[]).map((value) => ({ value, ...readyTasks[value] }))
const UNEDITED = {
  thresholdLow: undefined,
  thresholdHigh: undefined,
  correction1: undefined,
  correction2: undefined,
}

const modelOptions = Object.entries(modelLabels).map(([value, label]) => ({ value, label }))
const edits = keep(
  'edits',
  shallowRef<Record<string, unknown>>(
    store.revised
      ? {
          model: 'two-branch',
          ...store.revised.values,
          ...Object.fromEntries(FITTED_KEYS.map((key) => [key, undefined])),
        }
      : { ...store.earlier, model: 'auto' },
  ),
)
useScreenUndo(
  () => edits.value,
  (earlier) => (edits.value = earlier),
)
const edit = (changes: object) => (edits.value = { ...edits.value, ...changes })

const fitted = computed(() => ({ ...edits.value, kind: 'measured', ...store.loopFiles }))
const { value: report, error, isBusy } = useLatest('fitDevice', () => ({ device: fitted.value }))
/** Kept while a fit fails, so that another cycle can be chosen. */
const cycles = shallowRef<DeviceReport['cycles']>([])
watch(report, (latest) => latest && (cycles.value = latest.cycles))
const cycleOptions = computed(() => {
  const used = cycles.value.filter(({ isUsed }) => isUsed).length
  return [
    {
      value: undefined as unknown,
      label: edits.value.cycles ? 'Auto' : `Auto: ${used} of ${cycles.value.length}`,
    },
    { value: 'all', label: `All ${cycles.value.length}` },
    { value: 'first', label: 'The columns above' },
    ...cycles.value.map(({ label }, c) => ({ value: c + 1, label: `${c + 1}: ${label}` })),
  ]
})
/** A cycle that is chosen by its number may have other columns than those picked. */
const columnOf = (role: 'drive' | 'response') =>
  (!isBusy.value && report.value?.settings[role]) || (edits.value[role] ?? report.value?.settings[role])
const pickColumn = (changes: object) =>
  edit({
    ...UNEDITED,
    units: undefined,
    ...changes,
    ...(typeof edits.value.cycles === 'number' && { cycles: undefined }),
  })
const loop = computed(() => report.value?.loop)
const measuredStudy = computed(() => ({
  name: title.value,
  task: { kind: 'capacity' },
  device: { ...fitted.value, ...report.value?.settings },
}))
const { value: plot, isBusy: isDrawing } = useLatest('figure', () =>
  report.value && !loop.value && !isBusy.value
    ? { figure: pageOf({ source: { kind: 'fit', draft: measuredStudy.value }, settings: {} }) }
    : undefined,
)

const cautions = computed(() => {
  const { doubts = [], notes = [], summary } = report.value ?? {}
  return [...doubts, ...notes, ...sentencesOf(summary?.findings ?? [], ['caveat'])]
})

const tasks = taskOptions.map(({ value }) => value)
const { value: choices } = keep(
  'choices',
  ref({ tasks, usesLines: false, usesSpread: false, isNoiseless: false }),
)
const drafts = computed(() =>
  report.value && !isBusy.value && !store.revised
    ? studiesFromFit({ name: title.value, device: fitted.value }, report.value, choices)
    : [],
)

async function saveDevice(): Promise<StudyTies> {
  const measurements = measurementsOf(measuredStudy.value)
  const { id } = await devices.save({ deviceId: store.deviceId, name: title.value, measurements })
  store.deviceId = id
  return { deviceId: id, fittedTo: choices.usesLines && loop.value ? filesOf(measurements) : undefined }
}

async function apply(): Promise<void> {
  const fit = report.value
  if (fit) await store.apply((draft) => withFittedDevice(draft, fitted.value, fit, choices))
}
</script>

<template>
  <SetUpStep
    :drafts="drafts"
    :errors="[error ?? report?.verdict ?? []].flat()"
    :cautions="cautions"
    :tie="saveDevice"
  >
    <template #settings>
      <div v-if="!store.revised" class="setting">
        Device
        <input v-model="typedName" type="text" aria-label="Device name" maxlength="200" />
        <p v-if="title !== typedName.trim()" class="quiet">It will be called “{{ title }}”.</p>
      </div>
      <FileChips :measurements="store.loopFiles" />
      <div class="setting">
        Drive
        <SelectBox
          label="Drive column"
          :value="columnOf('drive')"
          :options="options"
          @pick="pickColumn({ drive: $event })"
        />
      </div>
      <div class="setting">
        Response
        <SelectBox
          label="Response column"
          :value="columnOf('response')"
          :options="options"
          @pick="pickColumn({ response: $event, magnitude: undefined })"
        />
      </div>
      <div v-if="cycles.length > 1 || edits.cycles" class="setting">
        Cycles
        <SelectBox
          label="Cycles"
          :value="edits.cycles"
          :options="cycleOptions"
          @pick="edit({ ...UNEDITED, cycles: $event })"
        />
      </div>
      <div class="setting">
        Model
        <SelectBox
          label="Model"
          :value="edits.model"
          :options="modelOptions"
          @pick="edit({ ...UNEDITED, model: $event })"
        />
      </div>
      <CheckBox :is-checked="report?.settings.magnitude" @toggle="edit({ ...UNEDITED, magnitude: $event })"
        >Sign was dropped</CheckBox
      >
      <div class="row wrap">
        <AppButton :icon="Plus" @click="files.addFiles()">Add measurements…</AppButton>
        <AppButton v-if="loop" :icon="RotateCcw" label="Reset the fit" @click="edit(UNEDITED)" />
      </div>
      <template v-if="loop">
        <CheckBox :is-checked="choices.usesLines" @toggle="choices.usesLines = $event"
          >Use the nearest straight lines</CheckBox
        >
        <CheckBox
          v-if="loop.thresholdSpread"
          :is-checked="choices.usesSpread"
          @toggle="choices.usesSpread = $event"
          >Use the spread, {{ formatNumber(loop.thresholdSpread, 2) }}, as threshold noise</CheckBox
        >
      </template>
      <CheckBox v-if="report" :is-checked="!choices.isNoiseless" @toggle="choices.isNoiseless = !$event"
        >Use the readings' scatter, {{ formatNumber(100 * report.readoutNoise, 2) }}% of half the range, as
        read-out noise</CheckBox
      >
      <template v-if="report && !store.revised">
        <span class="overline tasks">Find the best drive for</span>
        <CheckList
          label="Tasks"
          :values="choices.tasks"
          :options="taskOptions"
          @pick="choices.tasks = $event"
        />
      </template>
    </template>
    <template #plot>
      <ReadingChoice
        v-if="preview.readings.length > 1 && !store.revised"
        :readings="preview.readings"
        :drive="edits.drive ?? report?.settings.drive"
        :response="edits.response ?? report?.settings.response"
        @pick="edit({ ...UNEDITED, ...$event, magnitude: undefined })"
      />
      <p v-if="!report && !error" class="empty" role="status">Fitting the loop…</p>
      <figure v-else-if="loop" :aria-busy="isBusy">
        <LoopOverlay
          class="overlay"
          :report="loop"
          :edits="edits"
          :shows-lines="choices.usesLines"
          @edit="(key, value) => edit({ [key]: value })"
        />
        <figcaption class="quiet">
          Grey is the data, orange branch 1 and blue branch 2. Drag a handle to correct the model.
        </figcaption>
      </figure>
      <div v-else-if="report" class="stack fit" :aria-busy="isBusy || isDrawing">
        <ChartView
          v-if="plot"
          :figure="plot.figure"
          :caption="plot.figure.caption"
          :settings="{ width: 160, height: 66 }"
        />
        <p v-else class="empty" role="status">Drawing the fit…</p>
      </div>
    </template>
    <p v-if="report" data-testid="findings">{{ worded(report.findings.join(' ')) }}</p>
    <template v-if="store.revised" #next>
      <AppButton look="primary" :disabled="isBusy || !report" @click="apply">Apply to the study</AppButton>
    </template>
  </SetUpStep>
</template>

<style scoped>
.tasks {
  margin: 8px 0 -4px;
}
.overlay {
  max-height: 40vh;
}
.fit {
  height: 42vh;
}
</style>
