<script setup lang="ts">
import { computed, ref } from 'vue'
import { applicable, formatList } from '../../core/base'
import { pageOf } from '../../core/figures/document'
import { recordingStudyOf } from '../../core/study/recording-study'
import type { StudyDraft } from '../../core/study/schema'
import CheckList from '../controls/CheckList.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import ChartView from '../figure/ChartView.vue'
import { parseNumber } from '../form/number-text'
import { useLatest } from '../host/latest'
import { useDevices } from '../stores/devices'
import { tableOf, useImport, type UseProps } from '../stores/import'
import { useStudies } from '../stores/studies'
import ColumnTable from './ColumnTable.vue'
import { useDriveOptions } from './drive-options'
import SetUpStep from './SetUpStep.vue'

const OWN_INPUT = ''
const props = defineProps<UseProps>()
const [store, studies, devices] = [useImport(), useStudies(), useDevices()]
const options = computed(() => props.columns.map((value) => ({ value, label: value })))
const layouts = [
  { value: 'trace', label: 'A trace: a row per mask step' },
  { value: 'states', label: 'States: a row per sample' },
]
const found = (store.recognised?.draft.device ?? {}) as {
  responses?: string[]
  drive?: string
  time?: string
  layout?: string
}
const driveId = ref(
  store.recognised?.driveId ?? devices.drives.at(0)?.id ?? studies.selected?.id ?? OWN_INPUT,
)
const { options: known, study: drive, ties, problem } = useDriveOptions(driveId)
const drives = computed(() => [...known.value, { value: OWN_INPUT, label: 'A random input in this file' }])
const hasOwnInput = computed(() => driveId.value === OWN_INPUT)
const input = ref<string>()
const responses = ref(found.responses ?? (props.signals.length === 1 ? props.signals : []))
const channel = ref(found.drive)
const channels = computed(() => [
  { value: undefined, label: 'Find it' },
  ...options.value.filter(({ value }) => !responses.value.includes(value)),
])
const layout = ref(found.layout ?? (props.signals.length > 3 ? 'states' : 'trace'))
const rowsPerStep = ref<unknown>()
const start = ref<unknown>()
const cautions = computed(() => {
  const { driveId: own, otherIds = [] } = store.recognised ?? {}
  const names = devices.drives.flatMap(({ id, name }) => (otherIds.includes(id) ? `“${name}”` : []))
  return own === driveId.value && names.length > 0
    ? [
        `The recording could as well answer ${formatList(names)}. Make sure that the drive on the left was played.`,
      ]
    : []
})

const drafts = computed((): StudyDraft[] => {
  const device = {
    kind: 'recorded',
    ...store.source(),
    responses: responses.value,
    layout: layout.value,
    time: found.time,
    start: start.value,
    rowsPerStep: rowsPerStep.value,
  }
  if (responses.value.length === 0) return []
  if (hasOwnInput.value) {
    const task = { kind: 'memory', ...store.source(), input: input.value }
    return [{ name: `${props.name}: memory`, task, device: { ...device, layout: 'states' } }]
  }
  const named = channels.value.find(({ value }) => value === channel.value)?.value
  return drive.value ? [recordingStudyOf(drive.value, { ...device, drive: named })] : []
})

const { value: overlay, isBusy } = useLatest('figure', () =>
  hasOwnInput.value || drafts.value.length === 0
    ? undefined
    : { figure: pageOf({ source: { kind: 'device', draft: drafts.value[0] }, settings: {} }) },
)
</script>

<template>
  <SetUpStep :drafts="drafts" :errors="applicable([problem])" :cautions="cautions" :tie="() => ties"
    ><template #settings>
      <div class="setting">
        Drive
        <SelectBox class="wide" label="Drive" :value="driveId" :options="drives" @pick="driveId = $event" />
        <p class="quiet">What the hardware was given.</p>
      </div>
      <div v-if="hasOwnInput" class="setting">
        Input <SelectBox label="Input" :value="input" :options="options" @pick="input = $event" />
      </div>
      <template v-else>
        <div class="setting">
          Layout
          <SelectBox class="wide" label="Layout" :value="layout" :options="layouts" @pick="layout = $event" />
        </div>
        <div class="setting">
          Drive channel
          <SelectBox label="Drive channel" :value="channel" :options="channels" @pick="channel = $event" />
        </div>
        <div class="setting">
          Rows per step
          <ParsedInput
            label="Rows per step"
            :value="rowsPerStep"
            :parse="parseNumber"
            placeholder="from the file"
            @edit="rowsPerStep = $event"
          />
        </div>
        <div class="setting">
          Rows before the drive
          <ParsedInput
            label="Rows before the drive"
            :value="start"
            :parse="parseNumber"
            placeholder="from the file"
            @edit="start = $event"
          />
          <p class="quiet">Both are found from the drive. Give both to overrule that.</p>
        </div>
      </template>
      <div class="setting">
        <span
          >Responses
          <a
            v-if="columns.length > 3"
            href="#"
            @click.prevent="responses = signals.filter((column) => column !== input)"
            >all</a
          ></span
        >
        <CheckList
          class="wide"
          label="Responses"
          :values="responses"
          :options="options"
          @pick="responses = $event"
        />
        <p class="quiet">
          Leave out time, and the drive itself. A recorded drive is used to align the responses.
        </p>
      </div>
    </template>
    <template #plot>
      <div v-if="overlay" class="stack alignment" :aria-busy="isBusy">
        <ChartView
          :figure="overlay.figure"
          :settings="{ width: 170, height: 66 }"
          :caption="overlay.figure.caption"
        />
      </div>
      <p v-else-if="isBusy" class="quiet" role="status" aria-busy="true">Aligning the recording…</p>
    </template>
    <p v-if="overlay" data-testid="alignment">{{ overlay.figure.findings?.join(' ') }}</p>
    <p v-else-if="responses.length === 0" class="empty">Tick the columns that hold the responses.</p>
    <ColumnTable v-if="!overlay" :table="tableOf(preview)!" :outlines="preview.outlines" />
  </SetUpStep>
</template>

<style scoped>
.alignment {
  height: 40vh;
}
</style>
