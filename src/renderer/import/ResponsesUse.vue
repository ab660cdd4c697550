<script setup lang="ts">
import { computed, ref } from 'vue'
import { applicable, formatList } from '../../core/base'
import { recordingStudyOf } from '../../core/study/recording-study'
import type { StudyDraft } from '../../core/study/schema'
import ColumnList from '../controls/ColumnList.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { parseNumber } from '../form/number-text'
import { useDevices } from '../stores/devices'
import { tableOf, useImport, type UseProps } from '../stores/import'
import { useKeptImport } from '../stores/kept-import'
import { useStudies } from '../stores/studies'
import ColumnTable from './ColumnTable.vue'
import { useDriveOptions } from './drive-options'
import RecordingOverlay from './RecordingOverlay.vue'
import SetUpStep from './SetUpStep.vue'

const props = defineProps<UseProps>()
const { keep } = useKeptImport()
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
const driveId = keep(
  'driveId',
  ref(store.recognised?.driveId ?? devices.drives.at(0)?.id ?? studies.selected?.id ?? ''),
)
const { options: drives, study: drive, ties, problem } = useDriveOptions(driveId)
const responses = keep('responses', ref(found.responses ?? (props.signals.length === 1 ? props.signals : [])))
const channel = keep('channel', ref(found.drive))
const channels = computed(() => [
  { value: undefined, label: 'Find it' },
  ...options.value.filter(({ value }) => !responses.value.includes(value)),
])
const layout = keep('layout', ref(found.layout ?? (props.signals.length > 3 ? 'states' : 'trace')))
const rowsPerStep = keep('rowsPerStep', ref<unknown>())
const start = keep('start', ref<unknown>())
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
  const named = channels.value.find(({ value }) => value === channel.value)?.value
  return drive.value ? [recordingStudyOf(drive.value, { ...device, drive: named })] : []
})
</script>

<template>
  <SetUpStep :drafts="drafts" :errors="applicable([problem])" :cautions="cautions" :tie="() => ties"
    ><template #settings>
      <div class="setting">
        Drive
        <SelectBox class="wide" label="Drive" :value="driveId" :options="drives" @pick="driveId = $event" />
        <p class="quiet">
          What the hardware was given. If that was no study's drive, go back and choose your own input.
        </p>
      </div>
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
      <div class="setting">
        Responses
        <ColumnList
          class="wide"
          label="Responses"
          :values="responses"
          :columns="columns"
          @pick="responses = $event.map(String)"
        />
        <p class="quiet">
          Leave out time, and the drive itself. A recorded drive is used to align the responses.
        </p>
      </div>
    </template>
    <template #plot><RecordingOverlay :draft="drafts[0]" /></template>
    <template v-if="drafts.length === 0">
      <p v-if="responses.length === 0" class="empty">Tick the columns that hold the responses.</p>
      <ColumnTable :table="tableOf(preview)!" :outlines="preview.outlines" />
    </template>
  </SetUpStep>
</template>
