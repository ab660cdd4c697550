<script setup lang="ts">
import { computed, nextTick } from 'vue'
import { type Kind, kindName, valueAt } from '../../core/base'
import { type DataSection, dataSections } from '../../core/data/file-settings'
import { deviceRegistry } from '../../core/devices/registry'
import { repeatCommand } from '../../core/results/shell-command'
import type { StudyDraft } from '../../core/study/schema'
import { taskRegistry } from '../../core/tasks/registry'
import FoldSection from '../controls/FoldSection.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'
import { useStudyActions } from '../stores/study-actions'
import DriveExport from './DriveExport.vue'
import EquationEditor from './equations/EquationEditor.vue'
import EquationFit from './equations/EquationFit.vue'
import SettingField from './SettingField.vue'
import SweepEditor from './SweepEditor.vue'
import { withNewAxis } from './axis-edits'
import type { FormModel } from './form-model'
import { textOf } from './number-text'

const props = defineProps<{ studyId: string; draft: StudyDraft; form: FormModel }>()
const [project, studies, actions] = [useProject(), useStudies(), useStudyActions()]
const optionsOf = (all: readonly Kind[]) =>
  all.map((kind) => ({ value: kindName(kind), label: kind.label, help: kind.help }))
const kinds = { task: optionsOf(taskRegistry.all), device: optionsOf(deviceRegistry.all) }
const kindIn = (section: DataSection) =>
  kinds[section].find(
    ({ value }) => value === (valueAt(props.draft, `${section}.kind`) ?? kinds.device[0].value),
  )
const commands = computed(() => repeatCommand(project.view?.folder ?? '', 'study', props.studyId))
const kindTitles = { task: 'Task', device: 'Device' }

async function sweep(parameter?: string): Promise<void> {
  const path = `sweep.${props.form.axes.length}`
  studies.replace(withNewAxis(props.draft, parameter))
  await nextTick()
  document.querySelector<HTMLElement>(`[data-testid="${path}"] input[type=text]`)?.focus()
}
</script>

<template>
  <div class="stack unfolded">
    <ParsedInput
      class="title-field"
      label="Study name"
      :value="draft.name"
      :parse="(text) => text || undefined"
      fallback="Untitled study"
      @edit="studies.set('name', $event)"
    />
    <div v-for="section in dataSections" :key="section" class="setting roomy" :title="kindIn(section)?.help">
      {{ kindTitles[section] }}
      <SelectBox
        :label="kindTitles[section]"
        :value="kindIn(section)?.value ?? ''"
        :options="kinds[section]"
        @pick="actions.changeKind(section, $event)"
      />
    </div>
    <EquationEditor v-if="form.edited.length > 0" :draft="draft" :fields="form.edited" @sweep="sweep" />
    <SettingField
      v-for="field in form.main"
      :key="field.path"
      :field="field"
      is-brief
      @edit="studies.set(field.path, $event)"
      @sweep="sweep(field.sweepPath)"
    />
    <SweepEditor :draft="draft" :axes="form.axes" :parameters="form.parameters" @add="sweep()" />
  </div>
  <EquationFit v-if="form.edited.length > 0" :study-id="studyId" :draft="draft" :fields="form.edited" />
  <FoldSection
    v-for="{ title, fields, summary } in form.sections"
    :key="title"
    :title="title"
    :summary="summary"
    :changes="fields.filter(({ isChanged }) => isChanged).length"
    :has-problem="fields.some(({ error }) => error)"
  >
    <p
      v-for="section in dataSections.filter((known) => kindTitles[known] === title)"
      :key="section"
      class="quiet"
    >
      {{ kindIn(section)?.help }}
    </p>
    <SettingField
      v-for="field in fields"
      :key="field.path"
      :field="field"
      @edit="studies.set(field.path, $event)"
      @sweep="sweep(field.sweepPath)"
    />
  </FoldSection>
  <FoldSection title="Notes" :summary="textOf(draft.notes) || 'None'">
    <textarea
      aria-label="Notes"
      :value="textOf(draft.notes)"
      @input="studies.set('notes', ($event.target as HTMLTextAreaElement).value || undefined)"
    />
  </FoldSection>
  <FoldSection v-if="!form.isOwnInput" title="On hardware" summary="Export the drive for a signal generator"
    ><DriveExport
  /></FoldSection>
  <FoldSection title="Command line" summary="Run this study from a terminal">
    <p class="quiet">This repeats the study and prints its CSV.</p>
    <template v-for="{ shell, text } in commands" :key="text">
      <p v-if="shell" class="quiet">In {{ shell }}:</p>
      <code data-testid="command">{{ text }}</code>
    </template>
  </FoldSection>
</template>

<style scoped>
textarea {
  height: 120px;
  padding: 6px 8px;
  resize: vertical;
}
code {
  padding: 6px 8px;
  border-radius: var(--radius);
  background: var(--panel);
  overflow-wrap: anywhere;
  user-select: all;
}
</style>
