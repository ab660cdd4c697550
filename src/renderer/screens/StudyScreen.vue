<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, nextTick, useTemplateRef } from 'vue'
import TabBar from '../controls/TabBar.vue'
import FigureForm from '../figure/FigureForm.vue'
import { buildForm } from '../form/form-model'
import RunFooter from '../form/RunFooter.vue'
import StrayProblems from '../form/StrayProblems.vue'
import StudyForm from '../form/StudyForm.vue'
import ResultsPanel from '../results/ResultsPanel.vue'
import { useHistory } from '../stores/history'
import { useNavigation } from '../stores/navigation'
import { useStudies } from '../stores/studies'
import { perform } from '../workbench/commands'

const [studies, navigation, history] = [useStudies(), useNavigation(), useHistory()]
const form = computed(() => buildForm(studies.selected?.draft ?? {}, studies.problems, studies.check?.study))
const fields = useTemplateRef<HTMLElement>('fields')

async function showFirstProblem(): Promise<void> {
  if (form.value.faulty.length > 0) navigation.formTab = 'study'
  await nextTick()
  const faulty = fields.value?.querySelector('[role=alert]')?.parentElement
  faulty?.querySelector<HTMLElement>('input:not([hidden]), select, button')?.focus()
  faulty?.scrollIntoView({ block: 'center' })
}
</script>

<template>
  <div v-if="studies.selected" :key="studies.selected.id" class="columns">
    <section aria-label="Study" class="study" data-study>
      <TabBar v-model="navigation.formTab" label="Settings" :tabs="{ study: 'Study', figure: 'Figure' }">
        <NButton
          size="tiny"
          quaternary
          :disabled="!history.canUndo(studies.selected.id)"
          @click="perform('undo')"
          >Undo</NButton
        >
        <NButton
          size="tiny"
          quaternary
          :disabled="!history.canRedo(studies.selected.id)"
          @click="perform('redo')"
          >Redo</NButton
        >
      </TabBar>
      <div ref="fields" :key="navigation.formTab" class="fields">
        <StudyForm
          v-if="navigation.formTab === 'study'"
          :study-id="studies.selected.id"
          :draft="studies.selected.draft"
          :form="form"
        />
        <FigureForm v-else />
      </div>
      <StrayProblems :problems="form.strays" @remove="studies.set($event, undefined)" />
      <RunFooter :first-fault="form.faulty[0]" @show-problem="showFirstProblem" />
    </section>
    <ResultsPanel />
  </div>
  <p v-else class="screen empty">Pick a study on the left, or add one from the gallery.</p>
</template>

<style scoped>
.columns {
  flex: 1;
  display: flex;
  min-height: 0;
}
.study {
  flex: none;
  display: flex;
  flex-direction: column;
  width: 330px;
  border-right: var(--rule);
}
.fields {
  flex: 1;
  padding: 0 10px 14px 14px;
  overflow-y: auto;
}
</style>
