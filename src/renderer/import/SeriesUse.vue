<script setup lang="ts">
import { computed, ref } from 'vue'
import CheckList from '../controls/CheckList.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import { parseIntegers, parseNumber } from '../form/number-text'
import { useImport } from '../stores/import'
import StartButton from './StartButton.vue'

const props = defineProps<{ name: string; columns: string[]; signals: string[] }>()
const store = useImport()
const options = computed(() => props.columns.map((value) => ({ value, label: value })))
const inputs = ref(props.signals.length === 1 ? props.signals : [])
const targets = ref<string[]>()
const horizon = ref<unknown>(1)
const stateDelays = ref<unknown>([1, 2])
const draft = computed(() => ({
  name: props.name,
  task: {
    kind: 'series',
    ...store.source(),
    inputs: inputs.value,
    targets: targets.value ?? inputs.value,
    horizon: horizon.value,
  },
  input: { gain: 4, maskLength: 50 },
  readout: { stateDelays: stateDelays.value },
  realisations: 50,
  baselines: ['linear', 'persistence'],
}))
</script>

<template>
  <div class="setting">
    Inputs <CheckList label="Inputs" :values="inputs" :options="options" @pick="inputs = $event" />
  </div>
  <div class="setting">
    Targets
    <CheckList label="Targets" :values="targets ?? inputs" :options="options" @pick="targets = $event" />
  </div>
  <div class="setting">
    Horizon
    <ParsedInput
      label="Horizon"
      :value="horizon"
      :parse="parseNumber"
      style="width: 140px"
      @edit="horizon = $event"
    />
    <p class="quiet">How many samples ahead the targets lie.</p>
  </div>
  <div class="setting">
    State delays
    <ParsedInput
      label="State delays"
      :value="stateDelays"
      :parse="parseIntegers"
      placeholder="none"
      style="width: 140px"
      @edit="stateDelays = $event"
    />
    <p class="quiet">
      The device has almost no memory, so the readout also sees the responses from this many samples ago.
    </p>
  </div>
  <p v-if="inputs.length === 0" class="quiet">Tick the columns that drive the device.</p>
  <StartButton :drafts="inputs.length > 0 ? [draft] : []" />
</template>
