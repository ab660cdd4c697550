<script setup lang="ts">
import { computed } from 'vue'
import type { XY } from '../../core/figures/figure'
import { vertical } from '../../core/figures/scale'
import DragHandle from '../controls/DragHandle.vue'
import PlotFrame from '../controls/PlotFrame.vue'
import { usePlayground } from '../stores/playground'

const REACH = 2.5
const STEP = 0.01
const SLOPES: XY = [-1, 1.5]
const OFFSETS: XY = [-1, 1]
const playground = usePlayground()
const device = computed(() => playground.settings.device)
const branches = [
  { number: 1, slope: 'a1', offset: 'b1', end: REACH, threshold: 'thresholdLow', grip: 0.4 },
  { number: 2, slope: 'a2', offset: 'b2', end: -REACH, threshold: 'thresholdHigh', grip: -0.4 },
] as const
type Branch = (typeof branches)[number]

const colorOf = ({ number }: Branch) => `var(--branch-${number})`
const on = ({ slope, offset }: Branch, v: number): XY => [v, device.value[slope] * v + device.value[offset]]
// The scale follows the branches only in whole steps, so that a handle does not run from the pointer.
const height = computed(() => {
  const corners = branches.flatMap((branch) => [
    on(branch, branch.end),
    on(branch, device.value[branch.threshold]),
  ])
  return Math.ceil(Math.max(2, ...corners.map(([, i]) => Math.abs(i))))
})
const thresholds = computed(() => [
  { key: 'thresholdLow' as const, label: 'Low threshold', range: [-REACH, device.value.thresholdHigh] as XY },
  { key: 'thresholdHigh' as const, label: 'High threshold', range: [device.value.thresholdLow, REACH] as XY },
])
</script>

<template>
  <PlotFrame
    v-slot="{ x, y, path }"
    label="The loop"
    :width="330"
    :height="290"
    :x="{ quantity: 'drive', name: 'Drive V', min: -REACH, max: REACH }"
    :y="{ quantity: 'response', name: 'Response I', min: -height, max: height }"
  >
    <rect
      :x="x(device.thresholdLow)"
      :y="y(height)"
      :width="x(device.thresholdHigh) - x(device.thresholdLow)"
      :height="y(-height) - y(height)"
      fill="#e69f00"
      opacity="0.16"
    />
    <g v-for="{ key, label, range } in thresholds" :key="key">
      <path
        :d="path(vertical(device[key], { min: -height, max: height }))"
        stroke="var(--text)"
        stroke-dasharray="2 3"
      />
      <DragHandle
        :label="label"
        :at="[x(device[key]), y(0.9 * height)]"
        :value="device[key]"
        :range="range"
        :step="STEP"
        color="var(--text)"
        :value-at="(across) => x.invert(across)"
        @move="device[key] = $event"
      />
    </g>
    <path
      v-for="branch in branches"
      :key="branch.number"
      :d="path([on(branch, device[branch.threshold]), on(branch, branch.end)])"
      :stroke="colorOf(branch)"
      stroke-width="2.5"
    />
    <g v-for="branch in branches" :key="branch.number">
      <DragHandle
        :label="`Offset of branch ${branch.number}`"
        :at="[x(branch.grip), y(on(branch, branch.grip)[1])]"
        :value="device[branch.offset]"
        :range="OFFSETS"
        :step="STEP"
        :color="colorOf(branch)"
        :value-at="(_, up) => y.invert(up) - device[branch.slope] * branch.grip"
        @move="device[branch.offset] = $event"
      />
      <DragHandle
        :label="`Slope of branch ${branch.number}`"
        :at="[x(branch.end), y(on(branch, branch.end)[1])]"
        :value="device[branch.slope]"
        :range="SLOPES"
        :step="STEP"
        :color="colorOf(branch)"
        :value-at="(_, up) => (y.invert(up) - device[branch.offset]) / branch.end"
        @move="device[branch.slope] = $event"
      />
    </g>
  </PlotFrame>
</template>
