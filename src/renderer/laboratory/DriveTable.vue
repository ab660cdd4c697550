<script setup lang="ts">
import { Download } from '@lucide/vue'
import { describeSpan, formatCount } from '../../core/base'
import { describeAmplitude, formatSeconds } from '../../core/laboratory/playback'
import { isOutdated, type ProjectDevice, type ProjectDrive } from '../../core/laboratory/records'
import { describePrediction } from '../../core/laboratory/scores'
import { describeGainAndOffset } from '../../core/study/drive-words'
import AppButton from '../controls/AppButton.vue'
import { call } from '../host/client'
import { useDevices } from '../stores/devices'

defineProps<{ drives: ProjectDrive[]; device?: ProjectDevice }>()
const devices = useDevices()

function lengthText({ summary, playback: { hold, rate } }: ProjectDrive): string {
  const points = summary.steps * hold
  return `${formatCount(points)} points${rate ? `, ${formatSeconds(points / rate)}` : ''}`
}

async function exportAgain({ id, name, playback }: ProjectDrive): Promise<void> {
  devices.driveToExport = {
    title: name,
    draft: await call('driveStudy', { driveId: id }),
    playback,
    originId: id,
  }
}
</script>

<template>
  <table aria-label="Drives">
    <thead>
      <tr>
        <th v-for="title in ['Exported drive', 'Range', 'Length', 'Predicted']" :key="title">{{ title }}</th>
        <td />
      </tr>
    </thead>
    <tbody>
      <tr v-for="drive in drives" :key="drive.id">
        <th scope="row">
          {{ drive.name }}
          <div class="quiet">{{ new Date(drive.exportedAt).toLocaleString() }}</div>
        </th>
        <td>
          {{ describeSpan(drive.summary.range, drive.summary.unit) }}
          <div class="quiet">{{ describeGainAndOffset(drive.summary, drive.summary.unit) }}</div>
          <div v-if="drive.playback.format === 'normalised'" class="quiet">
            {{ describeAmplitude(drive.summary.range, drive.summary.unit) }}
          </div>
        </td>
        <td>{{ lengthText(drive) }}</td>
        <td>
          <template v-if="drive.summary.prediction">
            {{ describePrediction(drive.summary.prediction) }}
            <span v-if="isOutdated(drive.fittedTo, device)" class="tag">outdated</span>
            <div class="quiet">{{ drive.summary.prediction.label }}</div>
          </template>
        </td>
        <td>
          <AppButton :icon="Download" :label="`Export ${drive.name} again`" @click="exportAgain(drive)" />
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th .quiet {
  font-weight: normal;
}
</style>
