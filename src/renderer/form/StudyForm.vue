<script setup lang="ts">
import { NButton, NInput } from 'naive-ui'
import { computed, nextTick } from 'vue'
import { type Kind, kindName, valueAt } from '../../core/base'
import { type DataSection, dataSections } from '../../core/data/file-settings'
import { deviceRegistry } from '../../core/devices/registry'
import type { StudyDraft } from '../../core/study/schema'
import { taskRegistry } from '../../core/tasks/registry'
import SelectBox from '../controls/SelectBox.vue'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'
import { perform } from '../workbench/commands'
import DriveExport from './DriveExport.vue'
import SettingField from './SettingField.vue'
import SweepEditor from './SweepEditor.vue'
import { withNewAxis } from './axis-edits'
import { repeatCommand } from './command-text'
import { type FormModel, withKind } from './form-model'
import { textOf } from './number-text'

const props = defineProps<{ studyId: string; draft: StudyDraft; form: FormModel }>()
const [project, studies] = [useProject(), useStudies()]
const optionsOf = (all: readonly Kind[]) =>
  all.map((kind) => ({ value: kindName(kind), label: kind.label, help: kind.help }))
const kinds = { task: optionsOf(taskRegistry.all), device: optionsOf(deviceRegistry.all) }
const kindIn = (section: DataSection) =>
  kinds[section].find(
    ({ value }) => value === (valueAt(props.draft, `${section}.kind`) ?? kinds.device[0].value),
  )
const command = computed(() => repeatCommand(project.view?.folder ?? '', props.studyId))

async function sweep(parameter?: string): Promise<void> {
  const path = `sweep.${props.form.axes.length}`
  studies.replace(withNewAxis(props.draft, parameter))
  await nextTick()
  document.querySelector<HTMLElement>(`[data-testid="${path}"] input[type=text]`)?.focus()
}
</script>

<template>
  <div class="stack head">
    <NInput
      :value="textOf(draft.name)"
      placeholder="Untitled study"
      :input-props="{ 'aria-label': 'Study name' }"
      @update:value="studies.set('name', $event || undefined)"
    />
    <NInput
      type="textarea"
      size="small"
      :value="textOf(draft.notes)"
      placeholder="Notes"
      :autosize="{ minRows: 1, maxRows: 12 }"
      :input-props="{ 'aria-label': 'Notes' }"
      @update:value="studies.set('notes', $event || undefined)"
    />
    <div class="row">
      <NButton size="tiny" @click="perform('duplicateStudy')">Duplicate</NButton>
      <NButton size="tiny" @click="perform('exportStudy')">Export JSON</NButton>
      <NButton size="tiny" @click="perform('deleteStudy')">Delete</NButton>
    </div>
  </div>
  <template v-for="({ title, fields }, i) in form.sections" :key="title">
    <h2>{{ title }}</h2>
    <template v-if="i < dataSections.length">
      <SelectBox
        :label="title"
        :value="kindIn(dataSections[i])?.value ?? ''"
        :options="kinds[dataSections[i]]"
        style="width: 100%"
        @pick="studies.replace(withKind(draft, dataSections[i], $event))"
      />
      <p class="quiet">{{ kindIn(dataSections[i])?.help }}</p>
    </template>
    <SettingField
      v-for="field in fields"
      :key="field.path"
      :field="field"
      @edit="studies.set(field.path, $event)"
      @sweep="sweep(field.sweepPath)"
    />
    <SweepEditor
      v-if="i === 0"
      :draft="draft"
      :axes="form.axes"
      :parameters="form.parameters"
      @add="sweep()"
    />
  </template>
  <h2>On hardware</h2>
  <DriveExport />
  <h2>Command line</h2>
  <p class="quiet">This repeats the study and prints its CSV.</p>
  <code data-testid="command">{{ command }}</code>
</template>

<style scoped>
.head {
  gap: 6px;
  padding-top: 10px;
}
code {
  display: block;
  padding: 6px 8px;
  border-radius: 4px;
  background: var(--panel);
  overflow-wrap: anywhere;
  user-select: all;
}
</style>
