<script setup lang="ts">
import { computed } from 'vue'
import SelectBox from '../controls/SelectBox.vue'
import RunStatus from '../results/RunStatus.vue'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'

const [project, runs, actions] = [useProject(), useRuns(), useStudyActions()]
const unfinished = computed(() =>
  runs.all.filter(({ state }) => state !== 'finished' && state !== 'cancelled').reverse(),
)
const counts = computed(() => {
  const { cores = 1, preferences } = project.session ?? {}
  return Array.from({ length: Math.max(cores, preferences?.workers ?? 1) }, (_, i) => ({
    value: i + 1,
    label: `${i + 1} of ${cores} cores`,
  }))
})

async function show(studyId: string, runId: string): Promise<void> {
  runs.show(runId)
  await actions.open(studyId)
}
</script>

<template>
  <section class="screen stack">
    <div class="row">
      <h1 class="grow">Run queue</h1>
      Workers
      <SelectBox
        label="Workers"
        :value="project.session?.preferences.workers"
        :options="counts"
        @pick="project.prefer({ workers: $event })"
      />
    </div>
    <p class="quiet">Runs take turns on the workers. Neither their number nor a pause changes a result.</p>
    <p v-if="unfinished.length === 0" class="empty">
      Nothing is queued. Press Run in one study after another, and they line up here.
    </p>
    <article v-for="run in unfinished" :key="run.id" :aria-label="run.study.name" class="stack boxed">
      <h2>
        <button class="plain" @click="show(run.studyId, run.id)">
          {{ run.study.name }} · {{ run.title }}
        </button>
      </h2>
      <RunStatus :run="run" />
    </article>
  </section>
</template>

<style scoped>
article {
  padding: 12px 16px;
}
h2 {
  color: var(--accent);
}
</style>
