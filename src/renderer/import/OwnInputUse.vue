<script setup lang="ts">
import { Layers } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { valueAt, withValue, withValues } from '../../core/base'
import { holdsNumbers } from '../../core/data/column-kinds'
import { recordedOf } from '../../core/devices/registry'
import { fieldsOf } from '../../core/study/labels'
import { type OwnInputTask, ownInputTasks } from '../../core/study/own-input-tasks'
import { ownRecordingStudy } from '../../core/study/recording-study'
import { taskRegistry } from '../../core/tasks/registry'
import AppButton from '../controls/AppButton.vue'
import ColumnList from '../controls/ColumnList.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { parseWholeNumber } from '../form/number-text'
import { useLatest } from '../host/latest'
import { holdsInput, signalNames, tableOf, useImport, type UseProps } from '../stores/import'
import { useKeptImport } from '../stores/kept-import'
import ColumnTable from './ColumnTable.vue'
import CompanionFile from './CompanionFile.vue'
import RecordingOverlay from './RecordingOverlay.vue'
import SetUpStep from './SetUpStep.vue'

const props = defineProps<UseProps>()
const { keep } = useKeptImport()
const store = useImport()
const kinds = (Object.keys(ownInputTasks) as OwnInputTask[]).map((value) => ({
  value,
  label: taskRegistry.named(value).label,
}))
const kind = keep('kind', ref<OwnInputTask>('memory'))
/** The task's own numbers, such as its longest delay. */
const numbers = keep('numbers', ref<Record<string, unknown>>({}))
watch(kind, () => (numbers.value = {}))
const fields = computed(() =>
  [...fieldsOf({ task: { kind: kind.value } }).values()].filter(
    ({ path, type, default: initial }) =>
      path.startsWith('task.') && type === 'integer' && initial !== undefined,
  ),
)

const inputFile = keep('inputFile', ref(store.moreFiles.find(holdsInput)))
const background = keep('background', ref<string>())
const { value: ofInput } = useLatest('previewData', () =>
  inputFile.value === undefined ? undefined : { file: inputFile.value, settings: {} },
)
const inputPreview = computed(() => (inputFile.value === undefined ? props.preview : ofInput.value))
const inputOptions = computed(() =>
  (tableOf(inputPreview.value)?.columns ?? [])
    .filter(holdsNumbers)
    .map(({ name }) => ({ value: name, label: name })),
)
const pickedInput = keep('pickedInput', ref<string>())
const pickedTarget = keep('pickedTarget', ref<string>())
watch(inputFile, () => (pickedInput.value = pickedTarget.value = undefined))
const input = computed(() => {
  const signals = signalNames(tableOf(inputPreview.value))
  return pickedInput.value ?? (signals.length === 1 ? signals[0] : inputPreview.value?.asRecording?.input)
})
const hasTarget = computed(() => 'targets' in taskRegistry.named(kind.value).schema.shape)

function draftWith(responses?: (string | number)[]) {
  if (input.value === undefined) return undefined
  const task = {
    ...(inputFile.value === undefined ? store.source() : { file: inputFile.value }),
    targets: hasTarget.value && pickedTarget.value ? [pickedTarget.value] : undefined,
    // Several tables are read only if the study says how they belong together.
    recordings: inputPreview.value?.inspection.table ? undefined : 'separate',
  }
  const device = { ...store.source(), background: background.value, responses }
  const draft = ownRecordingStudy({ name: props.name, kind: kind.value, task, input: input.value, device })
  return withValues(draft, numbers.value)
}

const picked = keep('picked', ref<(string | number)[]>())
const { value: open, isBusy } = useLatest('checkStudy', () => {
  const draft = picked.value ? undefined : withValue(draftWith(), 'device.background', undefined)
  return valueAt(draft, 'task') ? { draft: draft! } : undefined
})
const responses = computed(
  () => picked.value ?? (open.value?.study && recordedOf(open.value.study.device)?.responses),
)
const draft = computed(() =>
  responses.value?.length === 0 || (isBusy.value && !picked.value) ? undefined : draftWith(responses.value),
)
const others = computed(() =>
  store.moreFiles.filter((file) => ![inputFile.value, background.value].includes(file)),
)
</script>

<template>
  <SetUpStep :drafts="draft ? [draft] : []">
    <template #settings>
      <div v-if="others.length > 0 && !tableOf(preview)?.files" class="setting">
        <AppButton class="wide" :icon="Layers" @click="store.pool(others)"
          >Take all {{ others.length + 1 }} files together</AppButton
        >
        <p class="quiet">
          As runs of one device, or as one sample each. Otherwise they are scored one after the other.
        </p>
      </div>
      <div class="setting">
        Task <SelectBox class="wide" label="Task" :value="kind" :options="kinds" @pick="kind = $event" />
      </div>
      <div
        v-for="{ path, label, help, default: initial } in fields"
        :key="path"
        class="setting"
        :title="help"
      >
        {{ label }}
        <ParsedInput
          :label="label"
          :value="numbers[path]"
          :fallback="initial"
          :parse="parseWholeNumber"
          @edit="numbers[path] = $event"
        />
      </div>
      <CompanionFile v-model="inputFile" label="Input file" without="The recording itself" />
      <div class="setting">
        Input <SelectBox label="Input" :value="input" :options="inputOptions" @pick="pickedInput = $event" />
      </div>
      <div v-if="hasTarget" class="setting">
        Target
        <SelectBox
          label="Target"
          :value="pickedTarget ?? input"
          :options="inputOptions"
          @pick="pickedTarget = $event"
        />
      </div>
      <div class="setting">
        Responses
        <ColumnList
          class="wide"
          label="Responses"
          :values="responses ?? []"
          :columns="columns"
          @pick="picked = $event"
        />
        <p class="quiet">
          At first all signals but the input and its copies. Leave out a ground or a target.
        </p>
      </div>
      <CompanionFile v-model="background" label="Background file" without="None" />
    </template>
    <template #plot><RecordingOverlay :draft="draft" /></template>
    <p v-if="draft">
      It will be scored by cross-validation, with an error bar and beside baselines. The ridge is chosen on
      validation data. You can change any of that afterwards.
    </p>
    <template v-else-if="!isBusy">
      <p class="empty">
        {{
          input === undefined
            ? 'Choose the input that the hardware was given.'
            : 'Tick the columns that hold the responses.'
        }}
      </p>
      <ColumnTable :table="tableOf(preview)!" :outlines="preview.outlines" />
    </template>
  </SetUpStep>
</template>
