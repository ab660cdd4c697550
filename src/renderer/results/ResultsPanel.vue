<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { equationsOf } from '../../core/devices/registry'
import { pageOf } from '../../core/figures/document'
import type { Hint } from '../../core/figures/figure'
import { settingsFor } from '../../core/figures/sources'
import { listChanges } from '../../core/study/differences'
import { settingsOf } from '../../core/study/schema'
import { deviceAxesOf, narrowedTo } from '../../core/study/shown-point'
import AppNote from '../controls/AppNote.vue'
import SelectBox from '../controls/SelectBox.vue'
import TabBar from '../controls/TabBar.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import SlicePickers from '../figure/form/SlicePickers.vue'
import MethodsView from '../figure/MethodsView.vue'
import { useNavigation } from '../stores/navigation'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import { useStudyFigure } from '../stores/study-figure'
import HistoryTab from './HistoryTab.vue'
import PointTab from './PointTab.vue'
import ResultTab from './ResultTab.vue'
import RunStatus from './RunStatus.vue'
import RunWarnings from './RunWarnings.vue'
import { describeChanges } from './run-text'

const [runs, studies, navigation, figure] = [useRuns(), useStudies(), useNavigation(), useStudyFigure()]
const tabs = { result: 'Result', point: 'Point', device: 'Device', methods: 'Methods', history: 'History' }
/** Nothing until the user has picked one. */
const [point, metric] = [ref<number>(), ref<string>()]
watch(
  () => runs.shown?.id,
  () => (point.value = metric.value = undefined),
  { flush: 'sync' },
)

const changes = computed(() =>
  runs.shown?.isOutdated && studies.check?.study
    ? listChanges(runs.shown.study, studies.check.study)
    : undefined,
)
/** The point of the sweep at which the device is drawn, by setting. */
const picked = ref<Record<string, number>>({})
const slices = computed(() =>
  (studies.check?.study ? deviceAxesOf(studies.check.study) : []).map((axis) => ({
    axis,
    value: axis.values.find((value) => value === picked.value[axis.parameter]) ?? axis.values[0],
  })),
)
function pageOfDevice(kind: 'device' | 'fit', study = studies.check?.study) {
  const source = study && { kind, draft: { name: study.name, ...settingsOf(study) } }
  return source && pageOf({ source, settings: settingsFor(source, figure.settings) })
}
const devicePage = computed(
  () => studies.check?.study && pageOfDevice('device', narrowedTo(studies.check.study, picked.value)),
)
/** A measured device has a page of its own for this. */
const fitPage = computed(
  () => studies.check?.study && equationsOf(studies.check.study.device)?.file && pageOfDevice('fit'),
)
const runPage = computed(
  () => runs.shown && pageOf({ source: { kind: 'run', runId: runs.shown.id }, settings: figure.settings }),
)

function open(clicked: Hint): void {
  point.value = clicked.point
  metric.value = clicked.metric
  navigation.resultTab = 'point'
}
</script>

<template>
  <section aria-label="Results" class="pane">
    <TabBar v-model="navigation.resultTab" label="Views" :tabs="tabs">
      <SelectBox
        v-if="runs.shown && !['device', 'history'].includes(navigation.resultTab)"
        label="Shown run"
        :value="runs.shown.id"
        :options="runs.list.map(({ id, label }) => ({ value: id, label }))"
        @pick="runs.pickedId = $event"
      />
    </TabBar>
    <div class="stack body">
      <HistoryTab v-if="navigation.resultTab === 'history'" />
      <template v-else-if="navigation.resultTab === 'device'">
        <FigureBlock v-if="devicePage" :page="devicePage" :title="`${studies.check?.study?.name} device`">
          <SlicePickers
            subject="Device"
            :layout="{ slices }"
            @pick="(parameter, value) => (picked[parameter] = value)"
          />
        </FigureBlock>
        <p v-else-if="!studies.check" class="empty" role="status">Reading the data…</p>
        <p v-else class="empty">Mend the settings that the form marks, and the device appears here.</p>
        <FigureBlock v-if="fitPage" :page="fitPage" :title="`${studies.check?.study?.name} fit`" />
      </template>
      <template v-else-if="runs.shown && runPage">
        <RunStatus :run="runs.shown" />
        <AppNote v-if="changes" tone="info" data-testid="outdated">
          <p><strong>This run was made with other settings.</strong> {{ describeChanges(changes) }}</p>
        </AppNote>
        <RunWarnings :key="`warnings ${runs.shown.id}`" :run="runs.shown" />
        <ResultTab
          v-if="navigation.resultTab === 'result'"
          :key="runs.shown.id"
          :run="runs.shown"
          :page="runPage"
          @open="open"
        />
        <MethodsView v-else-if="navigation.resultTab === 'methods'" :page="runPage" />
        <PointTab
          v-else
          :key="`point ${runs.shown.id}`"
          v-model:point="point"
          v-model:metric="metric"
          :run="runs.shown"
        />
      </template>
      <p v-else class="empty">No results yet. Press Run, and the plot fills in here.</p>
    </div>
  </section>
</template>
