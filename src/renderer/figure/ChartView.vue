<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch, type CSSProperties } from 'vue'
import { init, type EChartsType } from '../../core/figures/drawing/charts'
import { hintAt } from '../../core/figures/drawing/hints'
import { buildChartOption } from '../../core/figures/drawing/option'
import { layOutPage, type PageLayout } from '../../core/figures/drawing/page-layout'
import type { Figure, Hint } from '../../core/figures/figure'
import type { FigureSettings } from '../../core/study/figure-settings'
import { isFontLoaded, measure } from './font'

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
const description = computed(() =>
  props.figure.panels
    .map(
      ({ x, y, colorBar }) =>
        `${colorBar ? `${colorBar.scale.name} over ${y.name} and` : `${y.name} against`} ${x.name}`,
    )
    .join('; '),
)
const hover = ref<Hint & { place: CSSProperties }>()
let chart: EChartsType | undefined
let drawn: { page: PageLayout; em: number } | undefined

function follow({ clientX, clientY }: MouseEvent): void {
  const box = element.value?.getBoundingClientRect()
  const hint =
    box && drawn && hintAt(drawn.page, [(clientX - box.left) / drawn.em, (clientY - box.top) / drawn.em])
  // The tip opens towards the middle of the window, so that it is never cut off.
  const across =
    clientX > innerWidth / 2 ? { right: `${innerWidth - clientX + 12}px` } : { left: `${clientX + 12}px` }
  const down =
    clientY > innerHeight / 2 ? { bottom: `${innerHeight - clientY + 12}px` } : { top: `${clientY + 12}px` }
  hover.value = hint && { tip: hint.tip, point: hint.point, place: { ...across, ...down } }
}

function open(event: MouseEvent): void {
  follow(event)
  if (hover.value?.point !== undefined) emit('open', hover.value.point)
}

function discard(): void {
  chart?.dispose()
  chart = undefined
}

function draw(): void {
  if (!element.value || !room.value || !isFontLoaded.value) return
  try {
    const page = layOutPage(props.figure, props.settings, measure)
    const em = Math.min(FONT_SIZES.most, Math.max(FONT_SIZES.least, room.value / page.width))
    const size = { width: Math.floor(page.width * em), height: Math.ceil(page.height * em) }
    drawn = { page, em }
    chart ??= init(element.value, null, { renderer: 'svg', ...size })
    if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size)
    // ECharts would otherwise reuse the last figure's shapes, and keep some of their properties.
    chart.clear()
    chart.setOption(buildChartOption(page, em))
    problem.value = undefined
  } catch (error) {
    discard()
    problem.value = (error as Error).message
  }
}

onMounted(() => frame.value && resizes.observe(frame.value))
watch([() => props.figure, () => JSON.stringify(props.settings), room, isFontLoaded], draw)
onBeforeUnmount(() => {
  resizes.disconnect()
  discard()
})
</script>

<template>
  <div ref="frame" class="frame boxed" role="img" tabindex="0" :aria-label="description">
    <div
      ref="element"
      class="chart"
      :class="{ opens: hover?.point !== undefined }"
      data-testid="chart"
      @mousemove="follow"
      @mouseleave="hover = undefined"
      @click="open"
    />
  </div>
  <div v-if="hover" class="tip boxed" role="tooltip" :style="hover.place">{{ hover.tip }}</div>
  <p v-if="problem" class="empty" role="alert">{{ problem }}</p>
</template>

<style scoped>
.frame {
  background: #ffffff;
  overflow-x: auto;
}
.chart {
  width: fit-content;
  margin: auto;
}
.opens :deep(svg) {
  cursor: pointer;
}
.tip {
  position: fixed;
  z-index: 5;
  max-width: 340px;
  padding: 6px 10px;
  background: var(--panel);
  box-shadow: 0 2px 8px #0003;
  font-size: 13px;
  white-space: pre-line;
  overflow-wrap: anywhere;
  pointer-events: none;
}
</style>
