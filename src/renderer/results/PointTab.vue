<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../core/api'
import { formatSetting } from '../../core/base'
import { maskTables } from '../../core/results/mask-table-titles'
import { axesOf, studyAt, valuesAt } from '../../core/study/sweep'
import { indexOfMetric } from '../../core/tasks/metric'
import { metricsOf, taskKindOf } from '../../core/tasks/registry'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { parseNumber } from '../form/number-text'
import { useFigureSettings } from '../stores/figure-settings'
import { useFiles } from '../stores/files'

const props = defineProps<{ run: RunInfo }>()
const point = defineModel<number>('point', { required: true })
const files = useFiles()
const axes = computed(() => axesOf(props.run.study))
const values = computed(() => valuesAt(axes.value, point.value))
const study = computed(() => studyAt(props.run.study, axes.value, point.value))
const targets = computed(() => taskKindOf(study.value.task).targetNames(study.value.task))
const target = ref(
  Math.max(0, indexOfMetric(metricsOf(study.value.task), useFigureSettings().settings.metrics?.[0] ?? '')),
)
const mask = ref<unknown>(0)
const training = computed(() => {
  const realisation = Number(mask.value)
  const isKnown = Number.isInteger(realisation) && realisation >= 0 && realisation < study.value.realisations
  return isKnown ? { runId: props.run.id, point: point.value, realisation } : undefined
})

function moveTo(moved: number, value: number): void {
  point.value = axes.value.reduce(
    (at, axis, a) => at * axis.values.length + axis.values.indexOf(a === moved ? value : values.value[a]),
    0,
  )
}
</script>

<template>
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
        :parse="parseNumber"
        :is-invalid="!training"
        style="width: 64px"
        @edit="mask = $event"
    /></label>
  </div>
  <template v-if="training">
    <FigureBlock
      :source="{ kind: 'point', ...training, target }"
      hint="The table sorts the masks by their scores."
    />
    <div class="row wrap" role="group" aria-label="Export this mask as CSV">
      <span>CSV:</span>
      <NButton
        v-for="(title, table) in maskTables"
        :key="table"
        size="small"
        @click="files.save('exportMaskTable', { ...training, table })"
        >{{ title }}</NButton
      >
    </div>
  </template>
  <p v-else class="empty" role="alert">Give the number of a mask, from 0 to {{ study.realisations - 1 }}.</p>
</template>
