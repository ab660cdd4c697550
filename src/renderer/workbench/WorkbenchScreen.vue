<script setup lang="ts">
import { NEmpty } from 'naive-ui'
import StudyForm from '../form/StudyForm.vue'
import ResultsPanel from '../results/ResultsPanel.vue'
import { useStudies } from '../stores/studies'
import StudySidebar from './StudySidebar.vue'

const studies = useStudies()
</script>

<template>
  <main class="workbench">
    <StudySidebar />
    <template v-if="studies.selected">
      <StudyForm :key="studies.selected.id" :draft="studies.selected.draft" />
      <ResultsPanel />
    </template>
    <NEmpty
      v-else
      class="centred"
      description="Add a study on the left: a new one, or a figure of the paper as a preset."
    />
  </main>
</template>

<style scoped>
.workbench {
  flex: 1;
  display: flex;
  min-height: 0;
}
</style>
