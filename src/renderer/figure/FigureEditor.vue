<script setup lang="ts">
import AppNote from '../controls/AppNote.vue'
import { CopyPlus, Ellipsis, Trash2 } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import {
  type NamedPage,
  type PagePanel,
  readSavedFigure,
  runIdsOn,
  type SavedFigure,
} from '../../core/figures/document'
import { type FigureView, runIdsOf } from '../../core/figures/sources'
import MenuButton from '../controls/MenuButton.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import TabBar from '../controls/TabBar.vue'
import UndoButtons from '../controls/UndoButtons.vue'
import RunStatus from '../results/RunStatus.vue'
import RunWarnings from '../results/RunWarnings.vue'
import { useFigures } from '../stores/figures'
import { useProject } from '../stores/project'
import { useScreenUndo } from '../workbench/screen-undo'
import FigureBlock from './FigureBlock.vue'
import MethodsView from './MethodsView.vue'
import PageForm from './form/PageForm.vue'
import PanelForm from './form/PanelForm.vue'
import PanelList from './form/PanelList.vue'
import PanelRuns from './form/PanelRuns.vue'
import { createSettingsEditor } from './settings-editor'

const props = defineProps<{ saved: SavedFigure; figure: NamedPage }>()
const [project, figures] = [useProject(), useFigures()]
const tab = ref<'plot' | 'methods'>('plot')
const view = shallowRef<FigureView>()
const picked = ref(props.figure.panels.length - 1)
const chosen = computed({
  get: () => Math.max(0, Math.min(picked.value, props.figure.panels.length - 1)),
  set: (p) => (picked.value = p),
})
const panel = computed(() => props.figure.panels.at(chosen.value))
const page = computed(() => ({ panels: props.figure.panels, settings: props.figure.settings }))
const runs = computed(() => runIdsOn(page.value).flatMap((runId) => project.runOf(runId) ?? []))
// Two edits in one event must build on each other, and the props follow only afterwards.
const current = () => readSavedFigure(figures.selected ?? props.saved)

const change = (changes: Partial<NamedPage>) =>
  void figures.replace(props.saved.id, { ...current(), ...changes })
const changePanel = (changes: Partial<PagePanel>) =>
  change({ panels: current().panels.map((old, p) => (p === chosen.value ? { ...old, ...changes } : old)) })
const pageEditor = createSettingsEditor(
  () => current().settings,
  (settings) => change({ settings }),
)
const panelEditor = computed(() => {
  const place = chosen.value
  return createSettingsEditor(
    () => current().panels[place]?.settings ?? {},
    (settings) => changePanel({ settings }),
  )
})
const { canUndo, canRedo } = useScreenUndo(() => props.figure, change)

const actions = [
  { label: 'Duplicate', icon: CopyPlus, act: () => figures.add(props.figure) },
  { label: 'Delete', icon: Trash2, act: () => figures.setDeleted(props.saved, true) },
]

function add(added: PagePanel): Promise<void> {
  picked.value = props.figure.panels.length
  return figures.addPanels(props.saved, [added])
}
</script>

<template>
  <div class="columns">
    <section aria-label="Figure settings" class="form" data-undoable>
      <TabBar model-value="figure" label="Settings" :tabs="{ figure: 'Figure' }">
        <UndoButtons :can-undo="canUndo()" :can-redo="canRedo()" />
        <MenuButton label="Figure actions" :icon="Ellipsis" :items="actions" is-icon-only />
      </TabBar>
      <div class="body">
        <div class="stack unfolded">
          <ParsedInput
            class="title-field"
            label="Figure name"
            :value="figure.name"
            :parse="String"
            maxlength="200"
            placeholder="Untitled figure"
            @edit="change({ name: String($event) })"
          />
          <PanelList
            v-model="chosen"
            :panels="figure.panels"
            :letters="view?.panels.map(({ letters }) => letters)"
            @arrange="change({ panels: $event })"
            @add="add"
          />
        </div>
        <PanelForm v-if="panel" :key="chosen" :editor="panelEditor" :choices="view?.panels[chosen]" is-part>
          <PanelRuns
            v-if="!('draft' in panel.source || 'point' in panel.source)"
            :run-ids="runIdsOf(panel.source)"
            @choose="changePanel({ source: $event })"
          />
        </PanelForm>
        <PageForm :editor="pageEditor" places-legend />
      </div>
    </section>
    <section aria-label="The figure" class="pane">
      <TabBar v-model="tab" label="Views" :tabs="{ plot: 'Result', methods: 'Methods' }" />
      <div class="stack body">
        <p v-if="!panel" class="empty">Add a panel on the left, or use Add to figure on any result.</p>
        <template v-else>
          <template v-for="run in runs" :key="run.id">
            <RunStatus :run="run" is-named />
            <RunWarnings :run="run" is-named />
          </template>
          <AppNote
            v-if="runs.length < runIdsOn(page).length"
            tone="warning"
            :messages="[
              'A run of this figure is no longer listed, so its warnings are not shown. Bring its study back from Deleted.',
            ]"
          />
          <!-- It stays while hidden, since the form takes its choices from it. -->
          <FigureBlock
            v-show="tab === 'plot'"
            :page="page"
            :title="figure.name"
            hides-add
            @draw="view = $event"
          />
          <MethodsView v-if="tab === 'methods'" :page="page" :title="figure.name" />
        </template>
      </div>
    </section>
  </div>
</template>
