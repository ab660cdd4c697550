<script setup lang="ts">
import { NButton, NInput, NSelect } from 'naive-ui'
import { computed, nextTick, useTemplateRef } from 'vue'
import { valueAt } from '../../core/study/paths'
import type { StudyDraft } from '../../core/study/schema'
import { taskKinds } from '../../core/tasks/registry'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import { formOf, withTaskKind } from './form-model'
import { textOf } from './number-text'
import SettingField from './SettingField.vue'
import StrayProblems from './StrayProblems.vue'
import SweepEditor from './SweepEditor.vue'

const props = defineProps<{ draft: StudyDraft }>()
const studies = useStudies()
const runs = useRuns()
const form = computed(() => formOf(props.draft, studies.problems, studies.check?.study))
const kinds = Object.entries(taskKinds).map(([value, { label, help }]) => ({ value, label, help }))
const kind = computed(() => kinds.find(({ value }) => value === valueAt(props.draft, 'task.kind')))
const saveTexts = {
  saved: 'Saved',
  saving: 'Saving…',
  refused: 'Not saved',
  failed: 'Not saved: saving failed',
}
const settings = useTemplateRef<HTMLElement>('settings')

function showFirstProblem(): void {
  settings.value?.querySelector('[role=alert]')?.scrollIntoView({ block: 'center' })
}

async function run(): Promise<void> {
  await runs.start()
  await nextTick()
  showFirstProblem()
}
</script>

<template>
  <section aria-label="Study" class="study">
    <div class="row name">
      <NInput
        :value="textOf(draft.name)"
        placeholder="Untitled study"
        :input-props="{ 'aria-label': 'Study name' }"
        @update:value="studies.set('name', $event || undefined)"
      />
    </div>
    <div ref="settings" class="settings">
      <template v-for="({ title, fields }, i) in form.sections" :key="title">
        <h3>{{ title }}</h3>
        <template v-if="i === 0">
          <NSelect
            size="small"
            aria-label="Task"
            :value="kind?.value"
            :options="kinds"
            @update:value="studies.replace(withTaskKind(draft, $event))"
          />
          <p class="quiet">{{ kind?.help }}</p>
        </template>
        <SettingField
          v-for="field in fields"
          :key="field.path"
          :field="field"
          @edit="studies.set(field.path, $event)"
        />
        <SweepEditor v-if="i === 0" :draft="draft" :axes="form.axes" :parameters="form.parameters" />
      </template>
    </div>
    <StrayProblems :problems="form.strays" @remove="studies.set($event, undefined)" />
    <footer class="row">
      <div class="grow">
        <div
          role="status"
          :class="studies.saveState === 'refused' || studies.saveState === 'failed' ? 'problem' : 'quiet'"
        >
          {{ saveTexts[studies.saveState] }}
        </div>
        <NButton v-if="form.faulty.length > 0" text type="error" size="tiny" @click="showFirstProblem"
          ><u>Go to {{ form.faulty[0] }}</u></NButton
        >
      </div>
      <NButton type="primary" :disabled="runs.isStarting || runs.shown?.state === 'running'" @click="run"
        >Run</NButton
      >
    </footer>
  </section>
</template>

<style scoped>
.study {
  flex: none;
  display: flex;
  flex-direction: column;
  width: 330px;
  border-right: var(--rule);
}
.name {
  padding: 10px 14px 4px;
}
.settings {
  position: relative;
  flex: 1;
  padding: 0 14px 14px;
  overflow-y: auto;
}
p {
  margin: 4px 0;
}
footer {
  padding: 10px 14px;
  border-top: var(--rule);
}
</style>
