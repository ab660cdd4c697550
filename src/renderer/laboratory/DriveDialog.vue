<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import { applicable } from '../../core/base'
import AppButton from '../controls/AppButton.vue'
import AppDialog from '../controls/AppDialog.vue'
import AppNote from '../controls/AppNote.vue'
import CheckBox from '../controls/CheckBox.vue'
import { useLatest } from '../host/latest'
import { type DriveChoice, useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { useStudies } from '../stores/studies'
import PlaybackFields from './PlaybackFields.vue'

const props = defineProps<{ choice: DriveChoice }>()
const [devices, files] = [useDevices(), useFiles()]
const origin = [...useStudies().list, ...devices.drives].find(({ id }) => id === props.choice.originId)
const device = devices.find(origin?.deviceId)
// The generator is most likely the one that played the last drive, or the probe. A probe need not have filled its memory.
const playback = shallowRef<Record<string, unknown>>(
  props.choice.playback ??
    devices.drives.at(0)?.playback ?? { ...device?.probe?.playback, points: undefined },
)
const request = computed(() => ({ ...props.choice, playback: playback.value }))
const { value: plan, error, isBusy } = useLatest('planDrive', () => request.value)

const messagesOf = (isWanted: (code: string) => boolean) =>
  (plan.value?.warnings ?? []).flatMap(({ code, message }) => (isWanted(code) ? message : []))
const isGrave = (code: string) => ['no-model-fits', 'beyond-measured-range'].includes(code)
const doubts = computed(() =>
  applicable([
    devices.predates(props.choice.draft, origin ?? {}) &&
      "This prediction is outdated: the device's measurements have changed since.",
    ...messagesOf((code) => !isGrave(code)),
  ]),
)
const leavesRange = computed(() => messagesOf((code) => code === 'beyond-measured-range').length > 0)
/** Consent is to one range, and other settings can widen it. */
const agreedTo = ref<string>()
const range = computed(() => String(plan.value?.summary.range))
const mayExport = computed(
  () => plan.value && !isBusy.value && (!leavesRange.value || agreedTo.value === range.value),
)
const close = () => (devices.driveToExport = undefined)

async function exportDrive(): Promise<void> {
  const chosen = request.value
  close()
  await files.save('exportDrive', chosen)
}
</script>

<template>
  <AppDialog :title="choice.title" is-wide @close="close">
    <PlaybackFields v-model="playback" usual-points="no limit" />
    <div class="stack" :aria-busy="isBusy">
      <AppNote v-if="error" tone="error" :messages="[error]" />
      <p v-else-if="!plan" class="quiet" role="status">Working out the drive…</p>
      <template v-else>
        <AppNote v-if="messagesOf(isGrave).length > 0" tone="error" :messages="messagesOf(isGrave)" />
        <div data-testid="facts">
          <p><strong>{{ plan.facts[0] }}</strong> Make sure that your sample can take that.</p>
          <p v-for="fact in plan.facts.slice(1)" :key="fact">{{ fact }}</p>
        </div>
        <AppNote v-if="plan.forecast" tone="info" :messages="[plan.forecast]" data-testid="forecast" />
        <AppNote v-if="doubts.length > 0" tone="warning" :messages="doubts" data-testid="doubts" />
        <CheckBox
          v-if="leavesRange"
          :is-checked="agreedTo === range"
          @toggle="agreedTo = $event ? range : undefined"
          >My sample can take a drive beyond the measured range</CheckBox
        >
      </template>
    </div>
    <template #actions>
      <AppButton @click="close">Cancel</AppButton>
      <AppButton look="primary" :icon="Download" :disabled="!mayExport" @click="exportDrive"
        >Export this drive</AppButton
      >
    </template>
  </AppDialog>
</template>

<style scoped>
[aria-busy='true'] {
  opacity: 0.6;
}
</style>
