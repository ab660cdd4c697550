<script setup lang="ts">
import { Crosshair } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../core/api'
import { pageOf } from '../../core/figures/document'
import { settingsFor } from '../../core/figures/sources'
import { axesOf, describeAt, studyAt, valuesAt } from '../../core/study/sweep'
import { indexOfMetric } from '../../core/tasks/metric'
import { scoringOf, taskKindOf } from '../../core/tasks/registry'
import AppButton from '../controls/AppButton.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { parseWholeNumber } from '../form/number-text'
import { useLatest } from '../host/latest'
import { useStudyFigure } from '../stores/study-figure'
import { worded } from '../workbench/wording'

const props = defineProps<{ run: RunInfo }>()
const picked = defineModel<number>('point')
const pickedMetric = defineModel<string>('metric')
const figure = useStudyFigure()
const { value: best, error } = useLatest('bestPoint', () => ({
  runId: props.run.id,
  settings: figure.settings,
}))
const point = computed(() => picked.value ?? best.value?.point ?? 0)
const axes = computed(() => axesOf(props.run.study))
const values = computed(() => valuesAt(axes.value, point.value))
const study = computed(() => studyAt(props.run.study, axes.value, point.value))
const targets = computed(() => taskKindOf(study.value.task).targetNames(study.value.task))
const scoring = computed(() => scoringOf(study.value.task))
const metric = computed(() => {
  const { metrics, isPerTarget, headline } = scoring.value
  const wanted = pickedMetric.value ?? figure.settings.metrics?.[0]
  return metrics.find(({ id }) => id === wanted) ?? (isPerTarget ? metrics[0] : headline)
})
/** The metrics of single targets come first. Any other, such as their sum, leaves the target as it was. */
const targetCount = computed(() => (scoring.value.isPerTarget ? targets.value.length : 0))
const lastTarget = ref(0)
const target = computed(() => {
  const place = indexOfMetric(scoring.value.metrics, metric.value.id)
  return place < targetCount.value ? place : Math.min(lastTarget.value, targets.value.length - 1)
})
const mask = ref<unknown>()
const usualMask = computed(() => (point.value === best.value?.point ? best.value.realisation : 0))
const training = computed(() => {
  const realisation = Number(mask.value ?? usualMask.value)
  const isKnown = Number.isInteger(realisation) && realisation >= 0 && realisation < study.value.realisations
  return isKnown ? { runId: props.run.id, point: point.value, realisation } : undefined
})
const page = computed(() => {
  const source = training.value && {
    kind: 'point' as const,
    ...training.value,
    target: target.value,
    metric: metric.value.id,
  }
  return source && pageOf({ source, settings: settingsFor(source, figure.settings) })
})

function pickMetric(id: string): void {
  lastTarget.value = target.value
  pickedMetric.value = id
}

function pickTarget(picked: number): void {
  lastTarget.value = picked
  if (scoring.value.isPerTarget) pickedMetric.value = scoring.value.metrics[picked].id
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
        v-for="(axis, a) in axes"
        :key="a"
        :label="`Point at ${axis.label}`"
        :value="values[a]"
        :options="axis.values.map((value) => ({ value, label: describeAt(axis, value) }))"
        @pick="moveTo(a, $event)"
      />
      <SelectBox
        v-if="targets.length > 1"
        label="Target"
        :value="target"
        :options="targets.map((name, value) => ({ value, label: `Target ${name}` }))"
        @pick="pickTarget"
      />
      <SelectBox
        v-if="scoring.metrics.length > Math.max(1, targetCount)"
        label="Metric of the spread"
        :value="metric.id"
        :options="scoring.metrics.map(({ id, label }) => ({ value: id, label }))"
        @pick="pickMetric"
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
    <FigureBlock v-if="page" :page="page" />
    <p v-else class="empty" role="alert">
      Give the number of a mask, from 0 to {{ study.realisations - 1 }}.
    </p>
  </template>
</template>
