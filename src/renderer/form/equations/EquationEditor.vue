<script setup lang="ts">
import { BookOpen, Plus, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import { isRecord, limits, valueAt, withValues } from '../../../core/base'
import { readyEquations } from '../../../core/devices/equations/ready-made'
import {
  findMistakes,
  judgeName,
  listStates,
  listUnusedParameters,
} from '../../../core/devices/equations/settings'
import type { StudyDraft } from '../../../core/study/schema'
import AppButton from '../../controls/AppButton.vue'
import MenuButton from '../../controls/MenuButton.vue'
import { useNavigation } from '../../stores/navigation'
import { useStudies } from '../../stores/studies'
import SettingField from '../SettingField.vue'
import { axesIn, type FieldModel } from '../form-model'
import { textOf } from '../number-text'
import ExpressionField from './ExpressionField.vue'

const props = defineProps<{ draft: StudyDraft; fields: FieldModel[] }>()
const emit = defineEmits<{ sweep: [path?: string] }>()
const [studies, navigation] = [useStudies(), useNavigation()]

/** Found here at every key, since the study's check comes only after a pause. */
const mistakes = computed(() => findMistakes(props.draft.device))
const expressions = computed(() =>
  props.fields
    .filter(({ type }) => type === 'expression')
    .map((field) => {
      const mistake = mistakes.value.get(field.path.replace('device.', ''))
      return {
        ...field,
        state: field.path.split('.').at(2),
        at: mistake?.at,
        error: mistake?.message ?? field.error,
      }
    }),
)

function change(values: Record<string, unknown>): void {
  studies.replace(withValues(props.draft, values))
  navigation.resultTab = 'device'
}

function edit(path: string, text: string): void {
  studies.set(path, text)
  navigation.resultTab = 'device'
}

const readyMade = Object.values(readyEquations).map(({ label, equations }) => ({
  label,
  act() {
    const kept = isRecord(props.draft.device) ? props.draft.device : {}
    const axes = axesIn(props.draft).filter(({ parameter }) => !textOf(parameter).startsWith('device.'))
    change({
      device: { ...kept, ...equations, fixed: undefined, evidence: undefined },
      sweep: axes.length > 0 ? axes : undefined,
    })
  },
}))

const unused = computed(() => listUnusedParameters(props.draft.device))
const removeUnused = () =>
  change(Object.fromEntries(unused.value.map((name) => [`device.parameters.${name}`, undefined])))

const newState = ref('')
const states = computed(() => listStates(props.draft.device))
const nameProblem = computed(() =>
  states.value.includes(newState.value)
    ? 'There is already a state of this name.'
    : newState.value && judgeName(newState.value),
)

/** A parameter of that name becomes the state's initial value. */
function addState(): void {
  const name = newState.value
  if (!name || nameProblem.value) return
  change({
    [`device.state.${name}`]: valueAt(props.draft, `device.parameters.${name}`) ?? 0,
    [`device.parameters.${name}`]: undefined,
    [`device.update.${name}`]: name,
  })
  newState.value = ''
}
</script>

<template>
  <div class="stack editor" role="group" aria-label="Equations">
    <div class="row">
      <strong class="grow">Equations</strong
      ><MenuButton label="Ready-made" :icon="BookOpen" :items="readyMade" />
    </div>
    <p class="quiet">V is the drive, and dt the step duration. A new name becomes a parameter.</p>
    <div
      v-for="{ path, title, help, value, state, at, error } in expressions"
      :key="path"
      :data-testid="path"
    >
      <div class="row heading">
        <span class="grow" :title="help">{{ title }}</span>
        <AppButton
          v-if="state"
          look="bare"
          :icon="X"
          :label="`Remove the state ${state}`"
          @click="change({ [path]: undefined, [`device.state.${state}`]: undefined })"
        />
      </div>
      <ExpressionField
        :label="title"
        :text="textOf(value)"
        :at="at"
        :error="error"
        @edit="edit(path, $event)"
      />
    </div>
    <form v-if="states.length < limits.deviceStates" class="row" @submit.prevent="addState">
      <input
        v-model.trim="newState"
        class="grow"
        type="text"
        aria-label="Name of a new state"
        placeholder="Name of a new state"
        spellcheck="false"
      />
      <AppButton :icon="Plus" :disabled="!newState || Boolean(nameProblem)" @click="addState">Add</AppButton>
    </form>
    <p v-if="nameProblem" class="problem" role="alert">{{ nameProblem }}</p>
  </div>
  <SettingField
    v-for="field in fields.filter(({ isOwn }) => isOwn)"
    :key="field.path"
    :field="field"
    is-brief
    @edit="studies.set(field.path, $event)"
    @sweep="emit('sweep', field.sweepPath)"
  />
  <AppButton v-if="unused.length > 0" :title="unused.join(', ')" @click="removeUnused"
    >Remove unused parameters</AppButton
  >
</template>

<style scoped>
.editor {
  gap: 6px;
  padding: 8px;
  border-radius: var(--radius);
  background: var(--panel);
}
.heading {
  min-height: var(--control);
}
</style>
