<script setup lang="ts">
import { computed, onBeforeUnmount, ref, watch } from 'vue'
import { type FigurePage, runIdsOn } from '../../core/figures/document'
import type { Hint } from '../../core/figures/figure'
import type { FigureView } from '../../core/figures/sources'
import AppNote from '../controls/AppNote.vue'
import type { MenuItem } from '../controls/MenuButton.vue'
import SwitchBar from '../controls/SwitchBar.vue'
import { useLatest } from '../host/latest'
import { useProject } from '../stores/project'
import { worded } from '../workbench/wording'
import ChartView from './ChartView.vue'
import FigureActions from './FigureActions.vue'
import { listMaskExports } from './mask-exports'
import TableView from './TableView.vue'

const REFRESH_PAUSE_MS = 700
const props = defineProps<{
  page: FigurePage
  title?: string
  hidesAdd?: boolean
  opensPoints?: boolean
  moreTables?: MenuItem[]
}>()
const emit = defineEmits<{ open: [clicked: Hint]; draw: [view: FigureView | undefined] }>()
defineSlots<{ default?(props: { view?: FigureView }): unknown }>()
const project = useProject()
const shown = ref<'figure' | 'table'>('figure')

const growing = computed(() => project.queued.filter(({ id }) => runIdsOn(props.page).includes(id)))
const revision = computed(() => growing.value.map(({ id }) => project.progress[id]?.done).join())
const {
  value: view,
  error,
  isBusy,
} = useLatest('figure', () => ({ figure: props.page }), {
  refresh: () => [growing.value.length, revision.value],
  pauseMs: () => (growing.value.length > 0 ? REFRESH_PAUSE_MS : 0),
})

const tables = computed(() => {
  // Until another mask is drawn, the view is still that of the last one.
  const isOutdated = isBusy.value && growing.value.length === 0
  return [...(props.moreTables ?? []), ...(view.value && !isOutdated ? listMaskExports(view.value) : [])]
})

watch(view, (drawn) => emit('draw', drawn))
onBeforeUnmount(() => emit('draw', undefined))
</script>

<template>
  <div class="stack block" :aria-busy="isBusy">
    <div class="row wrap">
      <SwitchBar v-model="shown" label="Show as" :choices="{ figure: 'Plot', table: 'Table' }" />
      <slot v-if="shown === 'figure'" :view="view" />
      <FigureActions
        class="actions"
        :page="page"
        :title="title"
        :hides-add="hidesAdd"
        :more-tables="tables"
      />
    </div>
    <!-- Never green: a finding says what was found, and the warnings above it say how far to trust that. -->
    <AppNote
      v-if="view?.figure.findings?.length"
      tone="info"
      :messages="view.figure.findings"
      data-testid="run-findings"
    />
    <TableView v-if="shown === 'table'" :page="page" :revision="revision" />
    <ChartView
      v-else-if="view"
      :figure="view.figure"
      :settings="page.settings"
      :caption="`${view.figure.caption}${opensPoints ? ' Click a point or a cell to open it.' : ''}`"
      :opens-points="opensPoints"
      @open="emit('open', $event)"
    />
    <p v-else class="empty" role="status">{{ error ? worded(error) : 'Drawing the figure…' }}</p>
  </div>
</template>

<style scoped>
.block {
  --least-height: 300px;
  flex: 1 0 auto;
}
.actions {
  margin-left: auto;
}
</style>
