<script setup lang="ts">
import { Activity, ArrowRight, AudioWaveform, Network, RefreshCcwDot, Tags } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useDevices } from '../stores/devices'
import { type Use, useImport } from '../stores/import'
import StepFrame from './StepFrame.vue'

const props = defineProps<{ likelyUse?: Use; hasOneTable: boolean; isRecognising: boolean }>()
const [store, devices] = [useImport(), useDevices()]
const deviceOptions = computed(() => [
  { value: undefined, label: 'A new device' },
  ...devices.list.map(({ id, name }) => ({ value: id, label: name })),
])
const answered = computed(() => devices.drives.find(({ id }) => id === store.recognised?.driveId))
const uses = [
  {
    use: 'loop',
    icon: RefreshCcwDot,
    title: 'A measured loop',
    help: 'The probe, or a drive that was swept up and down, with the response. A model is fitted to it, and then scored.',
  },
  {
    use: 'series',
    icon: Activity,
    title: 'A time series',
    help: 'Values that a simulated device is to forecast.',
  },
  {
    use: 'labels',
    icon: Tags,
    title: 'Labelled data',
    help: 'Rows with a column of classes, which a simulated device is to tell apart.',
  },
  {
    use: 'responses',
    icon: AudioWaveform,
    title: 'Hardware responses',
    help: "What your device answered to a study's drive. It is scored as it is, with no model.",
  },
  {
    use: 'own-input',
    icon: Network,
    title: 'A recording with your own input',
    help: 'What your device answered to an input that you made. It is scored as it was saved.',
  },
] as const

function next(): void {
  store.use = props.likelyUse
  store.move(1)
}
</script>

<template>
  <StepFrame>
    <div role="radiogroup" aria-label="What the file is" class="stack uses">
      <h2>What does the file hold?</h2>
      <p v-if="isRecognising" class="quiet" role="status" aria-busy="true">
        Looking for it among the exported drives…
      </p>
      <AppNote v-else-if="answered" tone="success" data-testid="recognised"
        ><p>It is a recording of the drive “{{ answered.name }}”.</p></AppNote
      >
      <label v-for="{ use, icon, title, help } in uses" :key="use" class="row boxed">
        <input
          type="radio"
          name="use"
          :aria-label="title"
          :checked="use === likelyUse"
          :disabled="use === 'responses' && !hasOneTable"
          @change="store.use = use"
        />
        <component :is="icon" />
        <span class="grow"><strong>{{ title }}</strong><br /><span class="quiet">{{ help }}</span></span>
      </label>
      <div v-if="likelyUse === 'loop' && devices.list.length > 0" class="setting">
        Measured on
        <SelectBox
          label="Measured on"
          :value="store.deviceId"
          :options="deviceOptions"
          @pick="store.deviceId = $event"
        />
      </div>
      <p v-if="!hasOneTable" class="quiet">
        The file holds several tables, which a loop takes for cycles, and the other uses for runs. For
        hardware responses, go back and choose one.
      </p>
      <p v-if="likelyUse && likelyUse !== 'own-input' && store.moreFiles.length > 0" class="quiet">
        {{
          likelyUse === 'loop'
            ? 'All the files are taken for measurements of one device.'
            : 'The files are imported one after the other.'
        }}
      </p>
    </div>
    <template #next
      ><AppButton look="primary" :disabled="!likelyUse" @click="next">Next<ArrowRight /></AppButton
    ></template>
  </StepFrame>
</template>

<style scoped>
.uses {
  width: min(560px, 100%);
  margin: 40px auto;
}
label {
  gap: 16px;
  padding: 16px;
  cursor: pointer;
}
label:has(:checked) {
  border-color: var(--accent);
  background: var(--chosen);
}
label .lucide {
  width: 24px;
  height: 24px;
  color: var(--accent);
}
input {
  margin: 0;
}
</style>
