<script setup lang="ts">
import { Plus, RotateCcw } from '@lucide/vue'
import { computed } from 'vue'
import { formatSetting, valueAt, withValue } from '../../core/base'
import { taskRegistry } from '../../core/tasks/registry'
import AppButton from '../controls/AppButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import ChartView from '../figure/ChartView.vue'
import { useLatest } from '../host/latest'
import { usePlayground } from '../stores/playground'
import { useStudyActions } from '../stores/study-actions'
import { useScreenUndo } from '../workbench/screen-undo'
import { worded } from '../workbench/wording'
import LoopEditor from './LoopEditor.vue'

const [playground, actions] = [usePlayground(), useStudyActions()]
const { value: figure, error, isBusy } = useLatest('playground', () => ({ draft: playground.draft }))
useScreenUndo(() => playground.draft, playground.restore)

const kinds = (['lorenz', 'mackey-glass'] as const).map((value) => ({
  value,
  label: taskRegistry.named(value).label,
}))
const sliders = [
  { path: 'input.gain', label: 'Gain G', min: 0.1, max: 10, step: 0.1 },
  { path: 'input.maskLength', label: 'Mask length M', min: 1, max: 200, step: 1 },
  { path: 'device.thresholdNoise', label: 'Noise β', min: 0, max: 1, step: 0.01 },
]
const readings = computed(() => {
  const { a1, b1, a2, b2, thresholdLow, thresholdHigh } = playground.settings.device
  const [slope1, offset1, slope2, offset2, low, high] = [a1, b1, a2, b2, thresholdLow, thresholdHigh].map(
    formatSetting,
  )
  return [
    `Branch 1: a₁ = ${slope1}, b₁ = ${offset1}`,
    `Branch 2: a₂ = ${slope2}, b₂ = ${offset2}`,
    `Thresholds: ${low} and ${high}`,
  ]
})

function slide(path: string, { target }: Event): void {
  Object.assign(
    playground.settings,
    withValue(playground.settings, path, (target as HTMLInputElement).valueAsNumber),
  )
}
</script>

<template>
  <section class="screen stack">
    <div class="row">
      <h1 class="grow">Playground</h1>
      <AppButton :icon="RotateCcw" @click="playground.reset">Reset</AppButton>
      <AppButton
        look="primary"
        :icon="Plus"
        @click="actions.add({ name: 'From the playground', ...playground.draft })"
        >Make it a study</AppButton
      >
    </div>
    <div class="halves">
      <div>
        <p class="quiet">Drag a handle, or focus it and press the arrow keys.</p>
        <LoopEditor />
        <div
          v-for="(reading, i) in readings"
          :key="i"
          :style="i < 2 ? { color: `var(--branch-${i + 1})` } : {}"
        >
          {{ reading }}
        </div>
        <label v-for="{ path, label, ...range } in sliders" :key="path" class="slider">
          {{ label }}
          <input
            type="range"
            v-bind="range"
            :aria-label="label"
            :value="valueAt(playground.settings, path)"
            @input="slide(path, $event)"
          />
          <span>{{ valueAt(playground.settings, path) }}</span>
        </label>
        <SelectBox
          label="Prediction task"
          :value="playground.kind"
          :options="kinds"
          class="task"
          @pick="playground.kind = $event"
        />
      </div>
      <div class="stack" :aria-busy="isBusy">
        <ChartView v-if="figure" :figure="figure" :settings="{ width: 140 }" :caption="figure.caption" />
        <p v-else class="empty" role="status">{{ error ? worded(error) : 'Training…' }}</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
.halves {
  flex: 1;
  display: grid;
  grid-template-columns: 320px minmax(0, 1fr);
  gap: 24px;
}
.slider {
  display: grid;
  grid-template-columns: 112px 1fr 36px;
  gap: 6px;
  margin-top: 12px;
}
.slider span {
  text-align: right;
}
.task {
  width: 100%;
  margin-top: 14px;
}
</style>
