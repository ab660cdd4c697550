<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import { formatSetting, valueAt, withValue } from '../../core/base'
import { taskRegistry } from '../../core/tasks/registry'
import SelectBox from '../controls/SelectBox.vue'
import ChartView from '../figure/ChartView.vue'
import { useLatest } from '../host/latest'
import { usePlayground } from '../stores/playground'
import { useStudyActions } from '../stores/study-actions'
import { useScreenUndo } from '../workbench/screen-undo'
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
      <NButton @click="playground.reset">Reset</NButton>
      <NButton type="primary" @click="actions.add({ name: 'From the playground', ...playground.draft })"
        >Make it a study</NButton
      >
    </div>
    <div class="columns">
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
      <figure :aria-busy="isBusy">
        <ChartView v-if="figure" :figure="figure" :settings="{ width: 140 }" />
        <p v-else class="empty" role="status">{{ error ?? 'Training…' }}</p>
        <figcaption class="quiet">{{ figure?.caption }}</figcaption>
      </figure>
    </div>
  </section>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: 320px minmax(0, 1fr);
  gap: 20px;
}
figure {
  margin: 6px 0 0;
}
figcaption {
  margin-top: 6px;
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
