<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref } from 'vue'
import { differingRows, settingRows } from '../../core/study/differences'
import CheckBox from '../controls/CheckBox.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import { durationText, timeText } from './run-text'
import SettingsTable from './SettingsTable.vue'

const [runs, studies] = [useRuns(), useStudies()]
const showsAll = ref(false)
const comparedIds = ref<string[]>([])
const listed = computed(() => (showsAll.value ? runs.all : runs.list))
const nameOf = ({ title, study, studyId }: (typeof runs.all)[number]) =>
  studyId === studies.selected?.id ? title : `${study.name}, ${title.toLowerCase()}`
const compared = computed(() => listed.value.filter(({ id }) => comparedIds.value.includes(id)).reverse())
const differences = computed(() => differingRows(compared.value.map(({ study }) => study)))

function toggle(runId: string, isChecked: boolean): void {
  comparedIds.value = [...comparedIds.value.filter((id) => id !== runId), ...(isChecked ? [runId] : [])]
}
</script>

<template>
  <div class="row">
    <span class="quiet grow">Tick two or more runs to overlay them.</span>
    <CheckBox :is-checked="showsAll" @toggle="showsAll = $event">Runs of all studies</CheckBox>
  </div>
  <p v-if="listed.length === 0" class="empty">This study has no runs yet. Press Run.</p>
  <article v-for="run in listed" :key="run.id" :aria-label="nameOf(run)">
    <div class="row">
      <CheckBox class="grow" :is-checked="comparedIds.includes(run.id)" @toggle="toggle(run.id, $event)"
        ><strong>{{ nameOf(run) }}</strong></CheckBox
      >
      <NButton v-if="run.studyId === studies.selected?.id" size="tiny" @click="runs.show(run.id)"
        >Show</NButton
      >
      <NButton size="tiny" @click="runs.restoreSettings(run)">{{
        run.studyId === studies.selected?.id ? 'Restore settings' : 'Restore settings as a new study'
      }}</NButton>
    </div>
    <details>
      <summary class="quiet">
        {{ run.state }} · {{ timeText(run.createdAt) }} · seed {{ run.study.seed }} · version
        {{ run.appVersion }}
        <template v-if="run.seconds !== undefined"> · {{ durationText(run.seconds) }}</template>
      </summary>
      <p class="quiet">
        Folder: runs/{{ run.id
        }}<template v-if="run.extends">. Its first masks come from {{ run.extends }}.</template>
      </p>
      <SettingsTable
        :label="`Settings of ${nameOf(run)}`"
        :columns="['Value']"
        :rows="settingRows([run.study])"
      />
    </details>
  </article>
  <template v-if="compared.length > 1">
    <SettingsTable
      v-if="differences.length > 0"
      label="Settings that differ"
      :columns="compared.map(nameOf)"
      :rows="differences"
    />
    <p v-else class="quiet">These runs have the same settings.</p>
    <FigureBlock
      :source="{ kind: 'comparison', runs: compared.map((run) => ({ runId: run.id, name: nameOf(run) })) }"
    />
  </template>
</template>

<style scoped>
article {
  padding: 4px 10px 6px;
  border: var(--rule);
  border-radius: 4px;
}
</style>
