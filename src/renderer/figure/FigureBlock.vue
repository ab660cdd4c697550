<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import { computed, onBeforeUnmount, ref, watch } from 'vue'
import { formatSetting } from '../../core/base'
import { settingsFor, type FigureSource } from '../../core/figures/sources'
import SelectBox from '../controls/SelectBox.vue'
import { useLatest } from '../host/latest'
import { useFigureSettings } from '../stores/figure-settings'
import { useProject } from '../stores/project'
import ChartView from './ChartView.vue'
import FigureExport from './FigureExport.vue'
import TableView from './TableView.vue'

const REFRESH_PAUSE_MS = 700
const props = defineProps<{ source: FigureSource; hint?: string }>()
const emit = defineEmits<{ open: [point: number] }>()
const [project, store] = [useProject(), useFigureSettings()]
const showsTable = ref(false)

const settings = computed(() => settingsFor(props.source, store.settings))
const runIds = computed(() =>
  'runId' in props.source
    ? [props.source.runId]
    : 'runs' in props.source
      ? props.source.runs.map(({ runId }) => runId)
      : [],
)
const growing = computed(() => project.queued.filter(({ id }) => runIds.value.includes(id)))
const revision = computed(() => growing.value.map(({ id }) => project.progress[id]?.done).join())
const {
  value: view,
  error,
  isBusy,
} = useLatest('figure', () => ({ source: props.source, settings: settings.value }), {
  refresh: () => [growing.value.length, revision.value],
  pauseMs: () => (growing.value.length > 0 ? REFRESH_PAUSE_MS : 0),
})

watch(view, (shown) => (store.view = shown?.layout ? shown : store.view))
onBeforeUnmount(() => (store.view = undefined))
</script>

<template>
  <figure class="stack" :aria-busy="isBusy">
    <div class="row wrap">
      <NButton size="small" @click="showsTable = !showsTable">{{
        showsTable ? 'Show figure' : 'Show table'
      }}</NButton>
      <SelectBox
        v-for="{ axis, value } in showsTable ? [] : view?.layout?.slices"
        :key="axis.parameter"
        :label="`Slice at ${axis.label}`"
        :value="value"
        :options="axis.values.map((at) => ({ value: at, label: `${axis.label} = ${formatSetting(at)}` }))"
        @pick="store.set(['slices', axis.parameter], $event)"
      />
      <span class="grow" />
      <div class="row"><FigureExport :source="source" :settings="settings" /></div>
    </div>
    <!-- Never green: a finding says what was found, and the warnings above it say how far to trust that. -->
    <NAlert v-if="view?.figure.findings?.length" type="info" :show-icon="false" data-testid="run-findings">
      <div v-for="finding in view.figure.findings" :key="finding">{{ finding }}</div></NAlert
    >
    <TableView v-if="showsTable" :source="source" :revision="revision" />
    <ChartView v-else-if="view" :figure="view.figure" :settings="settings" @open="emit('open', $event)" />
    <p v-else class="empty" role="status">{{ error ?? 'Drawing the figure…' }}</p>
    <figcaption v-if="view && !showsTable" class="quiet">{{ view.figure.caption }} {{ hint }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  margin: 0;
}
</style>
