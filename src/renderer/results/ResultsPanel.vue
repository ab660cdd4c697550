<script setup lang="ts">
import { NButton, NEmpty, NSelect } from 'naive-ui'
import { useRuns } from '../stores/runs'
import FigurePanel from './FigurePanel.vue'
import RunStatus from './RunStatus.vue'

const runs = useRuns()
</script>

<template>
  <section aria-label="Results" class="results">
    <template v-if="runs.shown">
      <div class="row">
        <NSelect
          class="grow"
          aria-label="Shown run"
          size="small"
          :value="runs.shown.id"
          :options="runs.list.map(({ id, label }) => ({ value: id, label }))"
          @update:value="runs.pickedId = $event"
        />
        <NButton size="small" @click="runs.exportCsv">Export CSV</NButton>
      </div>
      <RunStatus />
      <FigurePanel />
    </template>
    <NEmpty v-else class="centred" description="No results yet. Press Run, and the plot fills in here." />
  </section>
</template>

<style scoped>
.results {
  flex: 1;
  display: flex;
  flex-direction: column;
  gap: 10px;
  min-width: 340px;
  padding: 12px 16px;
  overflow-y: auto;
}
</style>
