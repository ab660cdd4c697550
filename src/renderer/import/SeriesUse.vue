<script setup lang="ts">
import { quoted } from '../../core/data/wording'
import { computed, ref } from 'vue'
import { formatList } from '../../core/base'
import CheckBox from '../controls/CheckBox.vue'
import CheckList from '../controls/CheckList.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import { parseWholeNumber, parseWholeNumbers } from '../form/number-text'
import { tableOf, useImport, type UseProps } from '../stores/import'
import { useKeptImport } from '../stores/kept-import'
import ColumnTable from './ColumnTable.vue'
import RecordingsChoice from './RecordingsChoice.vue'
import SetUpStep from './SetUpStep.vue'

const props = defineProps<UseProps>()
const { keep } = useKeptImport()
const store = useImport()
const options = computed(() => props.columns.map((value) => ({ value, label: value })))
const inputs = keep('inputs', ref(props.signals.length === 1 ? props.signals : []))
const targets = keep('targets', ref<string[]>())
const horizon = keep('horizon', ref<unknown>(1))
const stateDelays = keep('stateDelays', ref<unknown>([1, 2]))
const picked = keep('picked', ref<string>())
/** Several tables cannot be used without a choice. Going back may leave a single recording, which needs none. */
const recordings = computed(() =>
  props.preview.recordings > 1
    ? (picked.value ?? (props.preview.inspection.table ? undefined : 'separate'))
    : undefined,
)
const differences = keep('differences', ref<true>())
const draft = computed(() => ({
  name: props.name,
  task: {
    kind: 'series',
    ...store.source(),
    inputs: inputs.value,
    targets: targets.value ?? inputs.value,
    horizon: horizon.value,
    differences: differences.value,
    recordings: recordings.value,
  },
  input: { gain: 4, maskLength: 50 },
  readout: { stateDelays: stateDelays.value },
  realisations: 50,
  baselines: ['linear', 'persistence'],
}))
</script>

<template>
  <SetUpStep :drafts="inputs.length > 0 ? [draft] : []">
    <template #settings>
      <div class="setting">
        Inputs
        <CheckList class="wide" label="Inputs" :values="inputs" :options="options" @pick="inputs = $event" />
      </div>
      <div class="setting">
        Targets
        <CheckList
          class="wide"
          label="Targets"
          :values="targets ?? inputs"
          :options="options"
          @pick="targets = $event"
        />
      </div>
      <RecordingsChoice :count="preview.recordings" :value="recordings" @pick="picked = $event" />
      <div class="setting">
        Horizon
        <ParsedInput
          label="Horizon"
          :value="horizon"
          :fallback="1"
          :parse="parseWholeNumber"
          @edit="horizon = $event"
        />
        <p class="quiet">How many samples ahead the targets lie.</p>
      </div>
      <div class="setting">
        <CheckBox class="wide" :is-checked="differences" @toggle="differences = $event || undefined"
          >Differences</CheckBox
        >
        <p class="quiet">For a series with a trend. The device then predicts each change.</p>
      </div>
      <div class="setting">
        State delays
        <ParsedInput
          label="State delays"
          :value="stateDelays"
          :parse="parseWholeNumbers"
          placeholder="none"
          @edit="stateDelays = $event"
        />
        <p class="quiet">
          The device has almost no memory, so the readout also sees the responses from this many samples ago.
        </p>
      </div>
    </template>
    <p v-if="inputs.length === 0" class="empty">Tick the columns that drive the device.</p>
    <template v-else>
      <p>
        The paper's device will forecast {{ formatList((targets ?? inputs).map(quoted)) }} with
        {{ draft.realisations }} masks, beside a linear device and persistence. You can change any of that
        afterwards.
      </p>
      <ColumnTable :table="tableOf(preview)!" :outlines="preview.outlines" />
    </template>
  </SetUpStep>
</template>
