<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import FigureBlock from '../figure/FigureBlock.vue'
import { useLatest } from '../host/latest'
import MinorLoopAdvice from '../import/MinorLoopAdvice.vue'
import UseDrive from '../results/UseDrive.vue'
import { progressText } from '../results/run-text'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'

const REFRESH_PAUSE_MS = 1500

const [project, navigation, files] = [useProject(), useNavigation(), useFiles()]
const { value: page, error } = useLatest('devicePage', () => ({ runId: navigation.deviceRunId }), {
  refresh: () => project.queued.map(({ id }) => project.progress[id]?.done),
  pauseMs: () => (project.queued.length > 0 ? REFRESH_PAUSE_MS : 0),
})
const runOf = (runId: string) => project.view?.runs.find(({ id }) => id === runId)

function stateText(runId: string): string {
  const state = runOf(runId)?.state
  return state === 'running' ? progressText(project.progress[runId]) : `The run is ${state}.`
}

async function showRun(runId: string): Promise<void> {
  useRuns().show(runId)
  await useStudyActions().open(runOf(runId)?.studyId ?? '')
}
</script>

<template>
  <section class="screen stack">
    <div class="row">
      <h1 class="grow">
        What this device can compute<template v-if="page">: {{ page.name }}</template>
      </h1>
      <NButton v-if="page" @click="files.save('exportDevicePage', { runId: navigation.deviceRunId })"
        >Export report</NButton
      >
    </div>
    <p v-if="!page" class="empty" role="status">{{ error ?? 'Gathering the results…' }}</p>
    <template v-else>
      <NAlert v-if="page.verdict" type="error" :show-icon="false" data-testid="verdict">{{
        page.verdict
      }}</NAlert>
      <p>{{ page.statements.join(' ') }}</p>
      <MinorLoopAdvice v-if="page.guess" :draft="page.draft">{{ page.guess }}</MinorLoopAdvice>
      <table aria-label="Answers">
        <thead>
          <tr>
            <th v-for="title in page.columns" :key="title">{{ title }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="answer in page.answers" :key="answer.runId">
            <th scope="row">
              <a href="#" @click.prevent="showRun(answer.runId)">{{ answer.task }}</a>
              <div class="quiet">{{ answer.metric }}</div>
            </th>
            <td>
              <strong>{{ answer.score }}</strong>
              <div v-if="answer.plausible" class="quiet">plausible: {{ answer.plausible }}</div>
              <div v-if="!answer.isComplete" class="quiet" role="status">{{ stateText(answer.runId) }}</div>
            </td>
            <td>{{ answer.linear }}</td>
            <td>{{ answer.noHysteresis }}</td>
            <td>{{ answer.hysteresisAdds }}</td>
            <td>
              <template v-if="answer.drive">
                <div>{{ answer.drive.range }}</div>
                <UseDrive
                  v-if="answer.isComplete"
                  :task="answer.task"
                  :drive="answer.drive"
                  :verdict="page.verdict"
                />
              </template>
            </td>
          </tr>
        </tbody>
      </table>
      <NAlert v-if="page.warnings.length > 0" type="warning" :show-icon="false" data-testid="warnings">
        <div v-for="warning in page.warnings" :key="warning">{{ warning }}</div>
      </NAlert>
      <p class="quiet">{{ page.method }}</p>
      <FigureBlock :source="{ kind: 'fit', draft: page.draft }" />
    </template>
  </section>
</template>

<style scoped>
th,
td {
  white-space: normal;
  vertical-align: top;
  text-align: left;
}
th .quiet {
  font-weight: normal;
}
strong {
  white-space: nowrap;
}
</style>
