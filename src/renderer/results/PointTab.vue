<script setup lang="ts">
import { Crosshair } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../core/api'
import { formatSetting } from '../../core/base'
import { pageOf } from '../../core/figures/document'
import { settingsFor } from '../../core/figures/sources'
import { listMaskTables, maskTables } from '../../core/results/mask-table-titles'
import { axesOf, studyAt, valuesAt } from '../../core/study/sweep'
import { indexOfMetric } from '../../core/tasks/metric'
import { metricsOf, taskKindOf } from '../../core/tasks/registry'
import AppButton from '../controls/AppButton.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { parseWholeNumber } from '../form/number-text'
import { useLatest } from '../host/latest'
import { useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { useStudyFigure } from '../stores/study-figure'
import { worded } from '../workbench/wording'

const props = defineProps<{ run: RunInfo }>()
const picked = defineModel<number>('point')
const [files, figure] = [useFiles(), useStudyFigure()]
const { value: best, error } = useLatest('bestPoint', () => ({
  runId: props.run.id,
  settings: figure.settings,
}))
const point = computed(() => picked.value ?? best.value?.point ?? 0)
const axes = computed(() => axesOf(props.run.study))
const values = computed(() => valuesAt(axes.value, point.value))
const study = computed(() => studyAt(props.run.study, axes.value, point.value))
const targets = computed(() => taskKindOf(study.value.task).targetNames(study.value.task))
const target = ref(
  Math.max(0, indexOfMetric(metricsOf(study.value.task), figure.settings.metrics?.[0] ?? '')),
)
const mask = ref<unknown>()
const usualMask = computed(() => (point.value === best.value?.point ? best.value.realisation : 0))
const training = computed(() => {
  const realisation = Number(mask.value ?? usualMask.value)
  const isKnown = Number.isInteger(realisation) && realisation >= 0 && realisation < study.value.realisations
  return isKnown ? { runId: props.run.id, point: point.value, realisation } : undefined
})
const page = computed(() => {
  const source = training.value && { kind: 'point' as const, ...training.value, target: target.value }
  return source && pageOf({ source, settings: settingsFor(source, figure.settings) })
})
const tables = listMaskTables(props.run.study).map((table) => ({
  label: maskTables[table],
  act: () =>
    training.value &&
    (table === 'drive'
      ? chooseDrive(training.value.realisation)
      : files.save('exportMaskTable', { ...training.value, table })),
}))

function chooseDrive(realisation: number): void {
  const draft = { ...study.value, sweep: [] }
  useDevices().driveToExport = {
    title: `The drive of mask ${realisation}`,
    draft,
    realisation,
    originId: props.run.studyId,
  }
}

function moveTo(moved: number, value: number): void {
  picked.value = axes.value.reduce(
    (at, axis, a) => at * axis.values.length + axis.values.indexOf(a === moved ? value : values.value[a]),
    0,
  )
}
</script>

<template>
  <p v-if="!best" class="empty" role="status" :aria-busy="!error">
    {{ error ? worded(error) : 'Finding the best point…' }}
  </p>
  <template v-else>
    <div class="row wrap">
      <SelectBox
        v-for="({ label, values: all }, a) in axes"
        :key="a"
        :label="`Point at ${label}`"
        :value="values[a]"
        :options="all.map((value) => ({ value, label: `${label} = ${formatSetting(value)}` }))"
        @pick="moveTo(a, $event)"
      />
      <SelectBox
        v-if="targets.length > 1"
        label="Target"
        :value="Math.min(target, targets.length - 1)"
        :options="targets.map((name, value) => ({ value, label: `Target ${name}` }))"
        @pick="target = $event"
      />
      <label class="row"
        >Mask
        <ParsedInput
          label="Mask"
          :value="mask"
          :fallback="usualMask"
          :parse="parseWholeNumber"
          :is-invalid="!training"
          style="width: 56px"
          @edit="mask = $event"
      /></label>
      <template v-if="axes.length > 0">
        <span v-if="point === best.point" class="quiet">The best point</span>
        <AppButton
          v-else
          look="bare"
          :icon="Crosshair"
          label="Go to the best point"
          @click="picked = undefined"
        />
      </template>
    </div>
    <FigureBlock v-if="page" :page="page" :more-tables="tables" />
    <p v-else class="empty" role="alert">
      Give the number of a mask, from 0 to {{ study.realisations - 1 }}.
    </p>
  </template>
</template>
