<script setup lang="ts">
import { Download, FileText } from '@lucide/vue'
import { computed } from 'vue'
import { pageOf } from '../../core/figures/document'
import { settingsFor } from '../../core/figures/sources'
import { inWords } from '../../core/fitting/sentences/findings'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { useLatest } from '../host/latest'
import UseDrive from '../results/UseDrive.vue'
import { progressText } from '../results/run-text'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'
import { worded } from '../workbench/wording'

const REFRESH_PAUSE_MS = 1500
const MINOR_LOOP_ADVICE = inWords({ code: 'major-loop-only' }).remedy

const [project, navigation, files] = [useProject(), useNavigation(), useFiles()]
const { value: page, error } = useLatest('devicePage', () => ({ runId: navigation.deviceRunId }), {
  refresh: () => project.queued.map(({ id }) => project.progress[id]?.done),
  pauseMs: () => (project.queued.length > 0 ? REFRESH_PAUSE_MS : 0),
})
const { runOf } = project
const fitPage = computed(() => {
  const source = page.value && { kind: 'fit' as const, draft: page.value.draft }
  return source && pageOf({ source, settings: settingsFor(source, {}) })
})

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
      <h1 class="grow">What this device can compute<template v-if="page">: {{ page.name }}</template></h1>
      <AppButton
        v-if="page"
        :icon="FileText"
        @click="files.save('exportDevicePage', { runId: navigation.deviceRunId })"
        >Export report</AppButton
      >
    </div>
    <p v-if="!page" class="empty" role="status">{{ error ? worded(error) : 'Gathering the results…' }}</p>
    <template v-else>
      <AppNote v-if="page.verdict" tone="error" :messages="[page.verdict]" data-testid="verdict" />
      <AppNote v-if="page.unsettled" tone="warning" :messages="[page.unsettled]" data-testid="unsettled" />
      <p>{{ worded(page.statements.join(' ')) }}</p>
      <AppNote v-if="page.guess" tone="warning" :messages="[`${page.guess} ${MINOR_LOOP_ADVICE}`]">
        <template #actions
          ><AppButton :icon="Download" @click="files.save('exportMinorLoops', { draft: page.draft })"
            >Export minor-loop drive</AppButton
          ></template
        >
      </AppNote>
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
              <strong>{{ answer.median }}</strong>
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
      <AppNote
        v-if="page.warnings.length > 0"
        tone="warning"
        :messages="page.warnings"
        data-testid="warnings"
      />
      <p class="quiet">{{ page.method }}</p>
      <FigureBlock v-if="fitPage" :page="fitPage" :title="`${page.name} fit`" />
    </template>
  </section>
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
