<script setup lang="ts">
import { CanvasRenderer } from 'echarts/renderers'
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue'
import { init, use, type EChartsType } from '../../core/figures/drawing/charts'
import { optionOf } from '../../core/figures/drawing/option'
import { pageOf } from '../../core/figures/drawing/page'
import type { Figure, Hint } from '../../core/figures/figure'
import type { FigureSettings } from '../../core/figures/settings'
import { isFontLoaded, measure } from './font'

use([CanvasRenderer])

/** SVG is sharp and its text can be selected, but with more marks than this it is slow. */
const MOST_SVG_MARKS = 2000
/** In pixels. A figure is shown as it will be exported, scaled to the room that there is. */
const FONT_SIZES = { least: 8, most: 17 }

const props = defineProps<{ figure: Figure; settings: FigureSettings }>()
const emit = defineEmits<{ open: [point: number] }>()
const frame = useTemplateRef<HTMLElement>('frame')
const element = useTemplateRef<HTMLElement>('element')
const room = ref(0)
const problem = ref<string>()
const resizes = new ResizeObserver(([{ contentRect }]) =>
  requestAnimationFrame(() => (room.value = contentRect.width)),
)
const renderer = computed(() => {
  const marks = props.figure.panels.flatMap(({ marks }) => marks)
  const count = marks.reduce(
    (sum, mark) => sum + ('boxes' in mark ? mark.boxes.length : 'dots' in mark ? mark.dots.length : 1),
    0,
  )
  return count > MOST_SVG_MARKS ? 'canvas' : 'svg'
})
const description = computed(() =>
  props.figure.panels
    .map(
      ({ x, y, colorBar }) =>
        `${colorBar ? `${colorBar.scale.name} over ${y.name} and` : `${y.name} against`} ${x.name}`,
    )
    .join('; '),
)
let chart: EChartsType | undefined

function discard(): void {
  chart?.dispose()
  chart = undefined
}

function draw(): void {
  if (!element.value || !room.value || !isFontLoaded.value) return
  try {
    const page = pageOf(props.figure, props.settings, measure)
    const em = Math.min(FONT_SIZES.most, Math.max(FONT_SIZES.least, room.value / page.width))
    const size = { width: Math.floor(page.width * em), height: Math.ceil(page.height * em) }
    if (!chart) {
      chart = init(element.value, null, { renderer: renderer.value, ...size })
      chart.on('click', ({ data }) => {
        const { point } = data as Hint
        if (point !== undefined) emit('open', point)
      })
    } else if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size)
    // ECharts would otherwise reuse the last figure's shapes, and keep some of their properties.
    chart.clear()
    chart.setOption(optionOf(page, em, true))
    problem.value = undefined
  } catch (error) {
    discard()
    problem.value = (error as Error).message
  }
}

onMounted(() => frame.value && resizes.observe(frame.value))
watch(renderer, discard, { flush: 'sync' })
watch([() => props.figure, () => JSON.stringify(props.settings), room, isFontLoaded], draw)
onBeforeUnmount(() => {
  resizes.disconnect()
  discard()
})
</script>

<template>
  <div ref="frame" class="frame" role="img" tabindex="0" :aria-label="description">
    <div ref="element" class="chart" data-testid="chart" />
  </div>
  <p v-if="problem" class="empty" role="alert">{{ problem }}</p>
</template>

<style scoped>
.frame {
  border: var(--rule);
  border-radius: 4px;
  background: #ffffff;
  overflow-x: auto;
}
.chart {
  width: fit-content;
  margin: auto;
}
</style>
