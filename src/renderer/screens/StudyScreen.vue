<script setup lang="ts">
import { CopyPlus, Download, Ellipsis, Trash2 } from '@lucide/vue'
import { computed, nextTick, useTemplateRef } from 'vue'
import MenuButton from '../controls/MenuButton.vue'
import TabBar from '../controls/TabBar.vue'
import UndoButtons from '../controls/UndoButtons.vue'
import StudyFigureForm from '../figure/form/StudyFigureForm.vue'
import RunFooter from '../form/RunFooter.vue'
import StrayProblems from '../form/StrayProblems.vue'
import StudyForm from '../form/StudyForm.vue'
import { buildForm } from '../form/form-model'
import ResultsPanel from '../results/ResultsPanel.vue'
import { useHistory } from '../stores/history'
import { useNavigation } from '../stores/navigation'
import { useStudies } from '../stores/studies'
import { perform } from '../workbench/commands'

const [studies, navigation, history] = [useStudies(), useNavigation(), useHistory()]
const form = computed(() => buildForm(studies.selected?.draft ?? {}, studies.problems, studies.check?.study))
const fields = useTemplateRef<HTMLElement>('fields')

const actions = [
  { label: 'Duplicate', icon: CopyPlus, act: () => perform('duplicateStudy') },
  { label: 'Export JSON', icon: Download, act: () => perform('exportStudy') },
  { label: 'Delete', icon: Trash2, act: () => perform('deleteStudy') },
]

async function showFirstProblem(): Promise<void> {
  if (form.value.faulty.length > 0) navigation.formTab = 'study'
  await nextTick()
  const faulty = fields.value?.querySelector('[role=alert]')?.parentElement
  faulty?.closest('details')?.setAttribute('open', '')
  faulty?.querySelector<HTMLElement>('input:not([hidden]), select, button')?.focus()
  faulty?.scrollIntoView({ block: 'center' })
}
</script>

<template>
  <div v-if="studies.selected" :key="studies.selected.id" class="columns">
    <section aria-label="Study" class="form" data-undoable>
      <TabBar v-model="navigation.formTab" label="Settings" :tabs="{ study: 'Study', figure: 'Figure' }">
        <UndoButtons
          :can-undo="history.canStep('undo', studies.selected.id)"
          :can-redo="history.canStep('redo', studies.selected.id)"
        />
        <MenuButton label="Study actions" :icon="Ellipsis" :items="actions" is-icon-only />
      </TabBar>
      <div ref="fields" :key="navigation.formTab" class="body">
        <StudyForm
          v-if="navigation.formTab === 'study'"
          :study-id="studies.selected.id"
          :draft="studies.selected.draft"
          :form="form"
        />
        <StudyFigureForm v-else />
      </div>
      <StrayProblems :problems="form.strays" @remove="studies.set($event, undefined)" />
      <RunFooter :first-fault="form.faulty[0]" @show-problem="showFirstProblem" />
    </section>
    <ResultsPanel />
  </div>
  <p v-else class="screen empty">Pick a study on the left, or add one from the gallery.</p>
</template>
