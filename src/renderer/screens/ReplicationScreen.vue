<script setup lang="ts">
import { FileText, Play } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../core/api'
import { PAPER, QUICK_CAUTION, tallyOf } from '../../core/replication/wording'
import AppButton from '../controls/AppButton.vue'
import CheckBox from '../controls/CheckBox.vue'
import { callOnce } from '../host/client'
import { useLatest } from '../host/latest'
import { progressText } from '../results/run-text'
import { useFiles } from '../stores/files'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'

const [project, files, runs, actions] = [useProject(), useFiles(), useRuns(), useStudyActions()]
const isQuick = ref(project.view?.runs[0]?.study.name.endsWith('(quick)') ?? false)
const { value: replication, error } = useLatest('replication', () => ({ isQuick: isQuick.value }), {
  refresh: () => project.view?.runs.map(({ state }) => state),
})
const isUnderWay = computed(() =>
  replication.value?.studies.every(({ run }) => run && ['running', 'finished'].includes(run.state)),
)
const stateText = (run?: RunInfo) =>
  run?.state === 'running'
    ? progressText(project.progress[run.id], project.isCutOff)
    : (run?.state ?? 'not run yet')
const verdictColors = {
  holds: 'var(--good)',
  'holds loosely': 'var(--caution)',
  'does not hold': 'var(--bad)',
}

async function start(): Promise<void> {
  await project.ensureOpen()
  await callOnce('replicate', { isQuick: isQuick.value })
  await project.refresh()
}

async function show({ id, studyId }: RunInfo): Promise<void> {
  runs.show(id)
  await actions.open(studyId)
}
</script>

<template>
  <section class="screen stack">
    <div class="row">
      <h1 class="grow">Replication</h1>
      <CheckBox :is-checked="isQuick" @toggle="isQuick = $event">Quick, with few masks</CheckBox>
      <AppButton
        v-if="replication?.claims"
        look="primary"
        :icon="FileText"
        @click="files.save('exportReport', { isQuick })"
        >Export report</AppButton
      >
      <AppButton v-else look="primary" :icon="Play" :disabled="isUnderWay" @click="start"
        >Run the paper</AppButton
      >
    </div>
    <p class="quiet">
      Runs every figure of {{ PAPER }}, and sets each claim beside what is measured. Each study joins the
      project, and so does Fig. 5 as one figure.
    </p>
    <p v-if="!replication" class="empty" role="status">{{ error ?? 'Looking for runs…' }}</p>
    <template v-else>
      <template v-if="replication.claims">
        <p><strong>{{ tallyOf(replication.claims) }}</strong> {{ isQuick ? QUICK_CAUTION : '' }}</p>
        <table aria-label="Claims">
          <thead>
            <tr>
              <th>Claim</th>
              <th>Measured</th>
              <th>Tolerance</th>
              <th>Verdict</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ claim, measured, tolerance, verdict } in replication.claims" :key="claim">
              <td>{{ claim }}</td>
              <td>{{ measured }}</td>
              <td class="quiet">{{ tolerance }}</td>
              <td class="verdict" :style="{ color: verdictColors[verdict] }">{{ verdict }}</td>
            </tr>
          </tbody>
        </table>
      </template>
      <table aria-label="Studies of the replication">
        <thead>
          <tr>
            <th style="width: 45%">Study</th>
            <th>State</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ name, run } in replication.studies" :key="name">
            <td>
              <a v-if="run" href="#" @click.prevent="show(run)">{{ name }}</a>
              <template v-else>{{ name }}</template>
            </td>
            <td>{{ stateText(run) }}</td>
          </tr>
        </tbody>
      </table>
    </template>
  </section>
</template>

<style scoped>
.verdict {
  font-weight: 600;
  white-space: nowrap;
}
</style>
