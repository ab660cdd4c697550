<script setup lang="ts">
import type { DevicePage, TaskAnswer } from '../../core/results/device-page'
import AppButton from '../controls/AppButton.vue'
import { progressText } from '../results/run-text'
import { useDevices } from '../stores/devices'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'

defineProps<{ page: DevicePage }>()
const [project, devices, runs] = [useProject(), useDevices(), useRuns()]

function stateText(runId: string): string {
  const state = project.runOf(runId)?.state
  return state === 'running'
    ? progressText(project.progress[runId], project.isCutOff)
    : `The run is ${state}.`
}

function useDrive({ task, runId, drive }: TaskAnswer): void {
  const { studyId } = project.runOf(runId) ?? {}
  devices.driveToExport = drive && { title: `The drive for ${task}`, draft: drive.draft, originId: studyId }
}
</script>

<template>
  <table aria-label="Answers">
    <thead>
      <tr>
        <th v-for="title in page.columns" :key="title">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="answer in page.answers" :key="answer.runId">
        <th scope="row">
          <a href="#" @click.prevent="runs.open(answer.runId)">{{ answer.task }}</a>
          <div class="quiet">{{ answer.metric }}</div>
        </th>
        <td>
          <strong>{{ answer.median }}</strong> <span v-if="answer.remark" class="tag">{{
            answer.remark
          }}</span>
          <div v-if="answer.plausible" class="range">plausible: {{ answer.plausible }}</div>
          <div class="quiet">{{ answer.overMasks }}</div>
          <div v-if="!answer.isComplete" class="quiet" role="status">{{ stateText(answer.runId) }}</div>
        </td>
        <td>{{ answer.linear }}</td>
        <td>{{ answer.noHysteresis }}</td>
        <td>{{ answer.hysteresisAdds }}</td>
        <td>
          <template v-if="answer.drive">
            <div class="range">{{ answer.drive.range }}</div>
            <AppButton
              v-if="answer.isComplete"
              :aria-label="`Use this drive for ${answer.task}`"
              @click="useDrive(answer)"
              >Use this drive</AppButton
            >
          </template>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
td .button {
  margin-top: 4px;
}
th .quiet {
  font-weight: normal;
}
.range {
  white-space: nowrap;
}
</style>
