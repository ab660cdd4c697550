<script setup lang="ts">
const props = defineProps<{
  label: string
  /** In the units of the surrounding SVG. */
  at: [number, number]
  value: number
  range: [number, number]
  step: number
  color: string
  radius?: number
  /** The value for a place of the pointer. */
  valueAt: (x: number, y: number) => number
}>()
const emit = defineEmits<{ move: [value: number] }>()
const KEY_STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
}

function move(value: number): void {
  const snapped = +(Math.round(value / props.step) * props.step).toPrecision(12)
  emit('move', Math.min(props.range[1], Math.max(props.range[0], snapped)))
}

function drag({ target, pointerId, clientX, clientY }: PointerEvent): void {
  const handle = target as SVGCircleElement
  if (!handle.hasPointerCapture(pointerId)) return
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(handle.getScreenCTM()?.inverse())
  move(props.valueAt(x, y))
}

function press(event: KeyboardEvent): void {
  if (!(event.key in KEY_STEPS)) return
  event.preventDefault()
  move(props.value + KEY_STEPS[event.key] * props.step)
}
</script>

<template>
  <circle
    :cx="at[0]"
    :cy="at[1]"
    :r="radius ?? 6.5"
    :stroke="color"
    role="slider"
    tabindex="0"
    :aria-label="label"
    :aria-valuenow="value"
    :aria-valuemin="range[0]"
    :aria-valuemax="range[1]"
    @pointerdown="($event.target as Element).setPointerCapture($event.pointerId)"
    @pointermove="drag"
    @keydown="press"
  >
    <title>{{ label }}</title>
  </circle>
</template>

<style scoped>
circle {
  fill: var(--page);
  stroke-width: 2.5;
  cursor: grab;
  touch-action: none;
}
circle:hover {
  fill: var(--chosen);
}
</style>
