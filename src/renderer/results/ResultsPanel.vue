<script setup lang="ts">
import { NAlert } from 'naive-ui'
import { ref, watch } from 'vue'
import SelectBox from '../controls/SelectBox.vue'
import TabBar from '../controls/TabBar.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { useNavigation } from '../stores/navigation'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import HistoryTab from './HistoryTab.vue'
import PointTab from './PointTab.vue'
import ResultTab from './ResultTab.vue'
import RunStatus from './RunStatus.vue'
import RunWarnings from './RunWarnings.vue'

const [runs, studies, navigation] = [useRuns(), useStudies(), useNavigation()]
const tabs = { result: 'Result', point: 'Point', device: 'Device', history: 'History' }
const point = ref(0)
watch(
  () => runs.shown?.id,
  () => (point.value = 0),
  { flush: 'sync' },
)

function open(clicked: number): void {
  point.value = clicked
  navigation.resultTab = 'point'
}
</script>

<template>
  <section aria-label="Results" class="results">
    <TabBar v-model="navigation.resultTab" label="Views" :tabs="tabs">
      <SelectBox
        v-if="runs.shown && ['result', 'point'].includes(navigation.resultTab)"
        label="Shown run"
        :value="runs.shown.id"
        :options="runs.list.map(({ id, label }) => ({ value: id, label }))"
        @pick="runs.pickedId = $event"
      />
    </TabBar>
    <div class="stack body">
      <HistoryTab v-if="navigation.resultTab === 'history'" />
      <template v-else-if="navigation.resultTab === 'device'">
        <FigureBlock
          v-if="studies.check?.study"
          :source="{ kind: 'device', draft: { ...studies.check.study, figure: {} } }"
        />
        <p v-else-if="!studies.check" class="empty" role="status">Reading the data…</p>
        <p v-else class="empty">Mend the settings that the form marks, and the device appears here.</p>
      </template>
      <template v-else-if="runs.shown">
        <RunStatus :run="runs.shown" />
        <NAlert v-if="runs.shown.isOutdated" type="info" :show-icon="false"
          >This run was made with other settings than the form shows.</NAlert
        >
        <RunWarnings :key="`warnings ${runs.shown.id}`" :run="runs.shown" />
        <ResultTab
          v-if="navigation.resultTab === 'result'"
          :key="runs.shown.id"
          :run="runs.shown"
          @open="open"
        />
        <PointTab v-else :key="`point ${runs.shown.id}`" v-model:point="point" :run="runs.shown" />
      </template>
      <p v-else class="empty">No results yet. Press Run, and the plot fills in here.</p>
    </div>
  </section>
</template>

<style scoped>
.results {
  flex: 1;
  display: flex;
  flex-direction: column;
  min-width: 0;
}
.body {
  flex: 1;
  padding: 10px 6px 14px 14px;
  /* A scroll bar that came and went would resize the figure for ever. */
  overflow-y: scroll;
}
</style>
