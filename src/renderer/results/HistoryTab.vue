<script setup lang="ts">
import { Grid2x2Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../core/api'
import type { FigurePage } from '../../core/figures/document'
import { MOST_OVERLAID, overlayOf } from '../../core/figures/sources'
import { listChanges, mainDifferences, settingRows } from '../../core/study/differences'
import AppButton from '../controls/AppButton.vue'
import CheckBox from '../controls/CheckBox.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import SlicePickers from '../figure/form/SlicePickers.vue'
import { capitalised } from '../form/number-text'
import { useFigures } from '../stores/figures'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import SettingsTable from './SettingsTable.vue'
import { describeChanges, durationText, timeText } from './run-text'

const [runs, studies, figures] = [useRuns(), useStudies(), useFigures()]
const isOwn = ({ studyId }: RunInfo) => studyId === studies.selected?.id
const showsAll = ref(
  runs.all.some((run) => runs.comparedIds.includes(run.id) && !isOwn(run)) &&
    runs.list.some(({ id }) => runs.comparedIds.includes(id)),
)
const listed = computed(() => (showsAll.value ? runs.all : runs.list))
const titleOf = (run: (typeof runs.all)[number]) =>
  isOwn(run) ? run.title : `${run.study.name}, ${run.title.toLowerCase()}`
const compared = computed(() =>
  listed.value
    .filter(({ id }) => runs.comparedIds.includes(id))
    .reverse()
    .slice(0, MOST_OVERLAID),
)
const differences = computed(() => mainDifferences(compared.value.map(({ study }) => study)))
/** The overlay has settings of its own, so that nothing here restyles a study's figure. */
const slices = ref<Record<string, number>>({})
const overlay = computed((): FigurePage => {
  const source = overlayOf(compared.value.map(({ id }) => id))
  return { panels: [{ source, settings: { slices: slices.value } }], settings: {} }
})

function toggle(runId: string, isChecked: boolean): void {
  runs.comparedIds = [...runs.comparedIds.filter((id) => id !== runId), ...(isChecked ? [runId] : [])]
}

function describeStep(run: RunInfo): string {
  const own = runs.all.filter(({ studyId }) => studyId === run.studyId)
  const before = own.at(own.findIndex(({ id }) => id === run.id) + 1)
  return before
    ? describeChanges(listChanges(before.study, run.study)) ||
        `The same settings as ${before.title.toLowerCase()}.`
    : 'The first run.'
}
</script>

<template>
  <div class="row">
    <span class="quiet grow">Tick two or more runs to overlay them.</span>
    <CheckBox :is-checked="showsAll" @toggle="showsAll = $event">Runs of all studies</CheckBox>
  </div>
  <p v-if="listed.length === 0" class="empty">This study has no runs yet. Press Run.</p>
  <article v-for="run in listed" :key="run.id" class="boxed" :aria-label="titleOf(run)">
    <div class="row">
      <CheckBox class="grow" :is-checked="runs.comparedIds.includes(run.id)" @toggle="toggle(run.id, $event)"
        ><strong>{{ titleOf(run) }}</strong></CheckBox
      >
      <AppButton v-if="isOwn(run)" @click="runs.show(run.id)">Show</AppButton>
      <AppButton @click="runs.restoreSettings(run)">{{
        isOwn(run) ? 'Restore settings' : 'Restore settings as a new study'
      }}</AppButton>
    </div>
    <p>{{ describeStep(run) }}</p>
    <details>
      <summary class="quiet">
        {{ capitalised(run.state) }} · {{ timeText(run.createdAt) }} · seed {{ run.study.seed }} · version
        {{ run.appVersion }}
        <template v-if="run.seconds !== undefined"> · {{ durationText(run.seconds) }}</template>
      </summary>
      <p class="quiet">
        Folder: runs/{{ run.id
        }}<template v-if="run.extends">. Its first masks come from {{ run.extends }}.</template>
      </p>
      <SettingsTable
        :label="`Settings of ${titleOf(run)}`"
        :columns="['Value']"
        :rows="settingRows([run.study])"
      />
    </details>
  </article>
  <template v-if="compared.length > 1">
    <SettingsTable
      v-if="differences.length > 0"
      label="Settings that differ"
      :columns="compared.map(titleOf)"
      :rows="differences"
    />
    <p v-else class="quiet">These runs have the same settings.</p>
    <FigureBlock v-slot="{ view }" :page="overlay" title="Overlay" hides-add>
      <AppButton look="primary" :icon="Grid2x2Plus" @click="figures.add({ name: 'Overlay', ...overlay })"
        >Keep as a figure</AppButton
      >
      <SlicePickers
        :layout="view?.layout"
        @pick="(parameter, value) => (slices = { ...slices, [parameter]: value })"
      />
    </FigureBlock>
  </template>
</template>

<style scoped>
article {
  padding: 8px 8px 8px 12px;
}
article > :not(.row) {
  margin-left: 19px;
}
article .button {
  height: 26px;
}
</style>
