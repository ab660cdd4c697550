<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import { findFreeName, formatCount, InputError } from '../../core/base'
import { parsePlayback } from '../../core/laboratory/playback'
import { planProbe, PROBE_ADVICE, USUAL_PROBE_STEPS } from '../../core/laboratory/probe'
import type { ProjectDevice } from '../../core/laboratory/records'
import AppButton from '../controls/AppButton.vue'
import AppDialog from '../controls/AppDialog.vue'
import AppNote from '../controls/AppNote.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import { parseNumber } from '../form/number-text'
import { useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import PlaybackFields from './PlaybackFields.vue'

const props = defineProps<{ device?: ProjectDevice; range?: number[] }>()
const [devices, files, navigation] = [useDevices(), useFiles(), useNavigation()]
const earlier = props.device?.probe
const name = ref(props.device?.name ?? findFreeName('My device', useProject().view?.devices ?? []))
// A sample's safe range is never guessed.
const [from, to] = [earlier?.from ?? props.range?.[0], earlier?.to ?? props.range?.[1]].map((end) =>
  ref<unknown>(end),
)
const playback = shallowRef<Record<string, unknown>>(earlier?.playback ?? { format: 'column' })

const plan = computed(() => {
  if (from.value === undefined || to.value === undefined) return {}
  if (typeof from.value !== 'number' || typeof to.value !== 'number')
    return { problem: 'Give each end of the range as a number with no unit, such as -2.5.' }
  try {
    const probe = { from: from.value, to: to.value, playback: parsePlayback(playback.value) }
    return { probe, facts: planProbe(probe).facts }
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message }
    throw error
  }
})
const close = () => (devices.probeToExport = undefined)

async function exportProbe(): Promise<void> {
  const [{ probe }, { device }] = [plan.value, props]
  close()
  if (!probe || !(await files.save('exportProbe', { name: name.value, probe }))) return
  navigation.showDevice((await devices.save({ deviceId: device?.id, name: name.value, probe })).id)
}
</script>

<template>
  <AppDialog title="The probe: the drive to measure first" is-wide @close="close">
    <p>
      It has major loops at two rates, reversal curves, and a masked stretch that is played twice. That is all
      that a model needs.
    </p>
    <div class="sample">
      <label
        >Device
        <input
          v-model="name"
          type="text"
          aria-label="Device name"
          maxlength="200"
          :disabled="Boolean(device)"
      /></label>
      <label
        >Lowest safe drive
        <ParsedInput label="Lowest safe drive" :value="from" :parse="parseNumber" @edit="from = $event"
      /></label>
      <label
        >Highest safe drive
        <ParsedInput label="Highest safe drive" :value="to" :parse="parseNumber" @edit="to = $event"
      /></label>
    </div>
    <PlaybackFields v-model="playback" :usual-points="`${formatCount(USUAL_PROBE_STEPS)} steps`" />
    <AppNote v-if="plan.problem" tone="error" :messages="[plan.problem]" />
    <AppNote
      v-else
      tone="info"
      :messages="plan.facts ? [...plan.facts, PROBE_ADVICE] : ['Give the range that your sample can take.']"
      data-testid="facts"
    />
    <template #actions>
      <AppButton @click="close">Cancel</AppButton>
      <AppButton look="primary" :icon="Download" :disabled="!plan.probe" @click="exportProbe"
        >Export the probe</AppButton
      >
    </template>
  </AppDialog>
</template>

<style scoped>
.sample {
  display: grid;
  grid-template-columns: 1.9fr 1.53fr 1.53fr;
  gap: 8px;
}
label {
  display: grid;
  gap: 2px;
}
</style>
