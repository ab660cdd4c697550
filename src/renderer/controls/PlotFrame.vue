<script setup lang="ts">
import { scaleLinear, type ScaleLinear } from 'd3-scale'
import { computed } from 'vue'
import type { Scale, XY } from '../../core/figures/figure'
import { chooseTicks } from '../../core/figures/drawing/ticks'

const props = defineProps<{ label: string; x: Scale; y: Scale; width: number; height: number }>()
defineSlots<{
  default(props: {
    x: ScaleLinear<number, number>
    y: ScaleLinear<number, number>
    path(points: XY[]): string
  }): unknown
}>()

const DIGIT_WIDTH = 7
const [TOP, RIGHT, BOTTOM] = [14, 16, 42]
const bottom = computed(() => props.height - BOTTOM)
const yTicks = computed(() => chooseTicks(props.y, bottom.value - TOP, () => 32))
const left = computed(() => 30 + DIGIT_WIDTH * Math.max(...yTicks.value.map(({ label }) => label.length)))
const right = computed(() => props.width - RIGHT)
const xTicks = computed(() =>
  chooseTicks(props.x, right.value - left.value, ({ length }) => length * DIGIT_WIDTH + 16),
)
const toX = computed(() => scaleLinear([props.x.min, props.x.max], [left.value, right.value]))
const toY = computed(() => scaleLinear([props.y.min, props.y.max], [bottom.value, TOP]))
const path = (points: XY[]) =>
  points.map(([x, y], i) => `${i ? 'L' : 'M'}${toX.value(x).toFixed(1)} ${toY.value(y).toFixed(1)}`).join('')
</script>

<template>
  <!-- For a plot that is edited by dragging. Figures that are only read use ChartView. -->
  <svg :viewBox="`0 0 ${width} ${height}`" role="group" :aria-label="label">
    <g v-for="{ value, label: text } in xTicks" :key="value">
      <line :x1="toX(value)" :x2="toX(value)" :y1="TOP" :y2="bottom" />
      <text :x="toX(value)" :y="bottom + 19">{{ text }}</text>
    </g>
    <g v-for="{ value, label: text } in yTicks" :key="value">
      <line :x1="left" :x2="right" :y1="toY(value)" :y2="toY(value)" />
      <text :x="left - 6" :y="toY(value) + 4" class="beside">{{ text }}</text>
    </g>
    <text :x="(left + right) / 2" :y="height - 5">{{ x.name }}</text>
    <text :transform="`translate(13 ${(TOP + bottom) / 2}) rotate(-90)`">{{ y.name }}</text>
    <slot :x="toX" :y="toY" :path="path" />
  </svg>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  user-select: none;
}
line {
  stroke: var(--edge);
  stroke-width: 0.6;
}
text {
  fill: var(--text);
  font-size: 12px;
  text-anchor: middle;
}
.beside {
  text-anchor: end;
}
</style>
