<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import { computed, ref, shallowRef } from 'vue'
import { formatNumber } from '../../core/base'
import { MODEL_LIMIT, readyStudy, type ReadyTask, readyTasks } from '../../core/study/ready-studies'
import CheckBox from '../controls/CheckBox.vue'
import CheckList from '../controls/CheckList.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useLatest } from '../host/latest'
import { useImport } from '../stores/import'
import { useScreenUndo } from '../workbench/screen-undo'
import LoopOverlay from './LoopOverlay.vue'
import StartButton from './StartButton.vue'

const props = defineProps<{ name: string; columns: string[] }>()
const store = useImport()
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

const edits = shallowRef<Record<string, unknown>>({
  ...store.revised?.values,
  branch1: undefined,
  branch2: undefined,
  included: undefined,
})
useScreenUndo(
  () => edits.value,
  (earlier) => (edits.value = earlier),
)
const edit = (changes: object) => (edits.value = { ...edits.value, ...changes })
const fitted = computed(() => ({ ...edits.value, kind: 'measured', ...store.source() }))
const { value: report, error, isBusy } = useLatest('fitLoop', () => ({ device: fitted.value }))
const usesLines = ref(false)
const usesSpread = ref(false)
const usesNoise = ref(true)
const tasks = ref(taskOptions.map(({ value }) => value))

const device = computed(() => {
  const { drive, response, magnitude, straightDevice, thresholdSpread } = report.value ?? {}
  const chosen = usesLines.value ? straightDevice : { ...fitted.value, drive, response, magnitude }
  return { ...chosen, ...(usesSpread.value && { thresholdNoise: thresholdSpread }) }
})
const drafts = computed(() => {
  if (!report.value) return []
  const { driveRange, readoutNoise } = report.value
  const [name, noise] = [props.name.replace(/\.\w+$/, ''), usesNoise.value ? readoutNoise : undefined]
  return tasks.value.map((kind) => readyStudy(name, device.value, driveRange, kind, noise))
})
</script>

<template>
  <div class="row wrap">
    <SelectBox
      label="Response column"
      placeholder="Response…"
      :value="edits.response ?? report?.response"
      :options="options"
      @pick="edit({ ...UNEDITED, response: $event, magnitude: undefined })"
    />
    against
    <SelectBox
      label="Drive column"
      placeholder="Drive…"
      :value="edits.drive ?? report?.drive"
      :options="options"
      @pick="edit({ ...UNEDITED, drive: $event, driveUnit: undefined })"
    />
    <CheckBox :is-checked="report?.magnitude" @toggle="edit({ ...UNEDITED, magnitude: $event })"
      >Sign was dropped</CheckBox
    >
    <span class="grow" />
    <NButton size="small" @click="edit(UNEDITED)">Reset the fit</NButton>
  </div>
  <NAlert v-if="error" type="error" :show-icon="false">{{ error }}</NAlert>
  <p v-else-if="!report" class="empty" role="status">Fitting the loop…</p>
  <template v-else>
    <figure :aria-busy="isBusy">
      <LoopOverlay
        :report="report"
        :edits="edits"
        :shows-lines="usesLines"
        @edit="(key, value) => edit({ [key]: value })"
      />
      <figcaption class="quiet">
        Grey dots are the data, orange is branch 1 and blue is branch 2. Drag a handle to correct the model.
      </figcaption>
    </figure>
    <p data-testid="findings">{{ report.findings.join(' ') }}</p>
    <p
      v-for="note in [...report.notes, MODEL_LIMIT]"
      :key="note"
      :class="note === MODEL_LIMIT ? 'quiet' : 'caution'"
    >
      {{ note }}
    </p>
    <div class="row wrap">
      <CheckBox :is-checked="usesLines" @toggle="usesLines = $event">Use the nearest straight lines</CheckBox>
      <CheckBox v-if="report.thresholdSpread" :is-checked="usesSpread" @toggle="usesSpread = $event"
        >Use the spread, {{ formatNumber(report.thresholdSpread, 2) }}, as threshold noise</CheckBox
      >
    </div>
    <div v-if="store.revised">
      <NButton type="primary" @click="store.apply(device)">Apply to the study</NButton>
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
