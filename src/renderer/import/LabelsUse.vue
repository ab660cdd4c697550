<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { formatCount, limits } from '../../core/base'
import { labelledStudy, suggestLabelling } from '../../core/study/labelled-study'
import CheckBox from '../controls/CheckBox.vue'
import ColumnList from '../controls/ColumnList.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useImport, type UseProps } from '../stores/import'
import { useKeptImport } from '../stores/kept-import'
import RecordingsChoice from './RecordingsChoice.vue'
import SetUpStep from './SetUpStep.vue'

const props = defineProps<UseProps>()
const { keep } = useKeptImport()
const store = useImport()
const choices = computed(() => props.preview.asLabels.choices)
const options = computed(() => choices.value.map(({ label }) => ({ value: label, label })))
const label = keep('label', ref<string>())
const choice = computed(() => choices.value.find((own) => own.label === label.value) ?? choices.value.at(0))
/** What the user has changed. Another label starts from its own suggestions. */
const changes = keep(
  'changes',
  ref<{
    inputs?: (string | number)[]
    recordings?: string
    shuffle?: boolean
    decide?: string
  }>({}),
)
watch(label, () => (changes.value = {}))
const task = computed(() => {
  if (!choice.value) return undefined
  const own = {
    ...suggestLabelling(props.preview.asLabels, choice.value, props.preview.recordings),
    ...changes.value,
  }
  return { ...own, decide: own.recordings === 'separate' ? changes.value.decide : undefined }
})
const others = computed(() => props.columns.filter((name) => name !== choice.value?.label))
const drafts = computed(() =>
  choice.value && task.value?.inputs.length
    ? [labelledStudy(props.name, { ...store.source(), ...task.value }, choice.value)]
    : [],
)
</script>

<template>
  <SetUpStep :drafts="drafts">
    <template v-if="task" #settings>
      <div class="setting">
        Label <SelectBox label="Label" :value="task.label" :options="options" @pick="label = $event" />
      </div>
      <div class="setting">
        Inputs
        <ColumnList
          class="wide"
          label="Inputs"
          :values="task.inputs"
          :columns="others"
          @pick="changes.inputs = $event"
        />
        <p class="quiet">An index, an id or a time is left out at first, since it can give the class away.</p>
      </div>
      <RecordingsChoice
        :count="preview.recordings"
        :value="task.recordings"
        @pick="changes.recordings = $event"
      />
      <div v-if="task.recordings === 'separate'" class="setting">
        <CheckBox
          class="wide"
          :is-checked="task.decide === 'mean'"
          @toggle="changes.decide = $event ? 'mean' : undefined"
          >One decision for each recording</CheckBox
        >
      </div>
      <div class="setting">
        <CheckBox class="wide" :is-checked="task.shuffle" @toggle="changes.shuffle = $event"
          >Shuffle</CheckBox
        >
        <p class="quiet">
          {{ choice?.isSorted ? 'The file is sorted by class.' : '' }}
          {{
            task.recordings === 'separate'
              ? 'Each recording stays whole.'
              : 'Only for rows that do not depend on each other.'
          }}
        </p>
      </div>
    </template>
    <p v-if="!choice" class="empty">
      No column holds classes. A label column has from 2 to {{ limits.classes }} different words or numbers,
      each on several rows.
    </p>
    <template v-else>
      <p v-if="drafts.length > 0">
        The paper's device will tell these {{ choice.classes.length }} classes apart, beside a linear device.
        It is scored by cross-validation. You can change any of that afterwards.
      </p>
      <p v-else>Tick the columns that drive the device.</p>
      <div class="rows boxed" tabindex="0">
        <table aria-label="Classes">
          <thead>
            <tr>
              <th>Class</th>
              <th>Rows</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="own in choice.classes" :key="own.name">
              <th scope="row">{{ own.name }}</th>
              <td>{{ formatCount(own.rows) }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </template>
  </SetUpStep>
</template>
