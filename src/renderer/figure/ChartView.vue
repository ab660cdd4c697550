<script setup lang="ts">
import { type EChartsType, init } from '../../core/figures/drawing/charts'
import { Maximize, ZoomIn, ZoomOut } from '@lucide/vue'
import {
  computed,
  type CSSProperties,
  onBeforeUnmount,
  onMounted,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
} from 'vue'
import { hintAt } from '../../core/figures/drawing/hints'
import { buildChartOption } from '../../core/figures/drawing/option'
import { layOutPage, type PageLayout } from '../../core/figures/drawing/page-layout'
import type { Figure, Hint } from '../../core/figures/figure'
import { withoutScripts } from '../../core/figures/tex-label'
import type { FigureSettings } from '../../core/study/figure-settings'
import AppButton from '../controls/AppButton.vue'
import { isFontLoaded, measure } from './font'
import { useZoom, ZOOM_STEP } from './zoom'

/** Pixels to the font size. The figure is drawn once at this size, as it will be exported, and then scaled. */
const EM = 20
/** Font sizes on screen, in pixels. The frame grows taller for the first, and scrolls sideways for the second. */
const [READABLE_EM, LEAST_EM] = [10, 8]

const props = defineProps<{
  figure: Figure
  settings: FigureSettings
  caption?: string
  opensPoints?: boolean
}>()
const emit = defineEmits<{ open: [clicked: Hint] }>()
const [frame, paper, element] = ['frame', 'paper', 'element'].map((name) => useTemplateRef<HTMLElement>(name))
const room = shallowRef({ width: 0, height: 0 })
const page = shallowRef<PageLayout>()
const problem = ref<string>()
const resizes = new ResizeObserver(([{ contentRect }]) => (room.value = contentRect))
/** The font size at which the whole page fits into the frame. */
const fittingEm = computed(() =>
  page.value
    ? Math.min(room.value.width / page.value.width, room.value.height / page.value.height)
    : LEAST_EM,
)
const leastZoom = computed(() => Math.min(1, fittingEm.value / LEAST_EM))
const { zoom, zoomBy, listeners, isEndOfDrag } = useZoom(frame, paper, leastZoom)
/** The font size on screen. */
const shownEm = computed(() => zoom.value * Math.max(LEAST_EM, fittingEm.value))
const description = computed(() =>
  props.figure.panels
    .map(
      ({ x, y, colorBar }) =>
        `${colorBar ? `${colorBar.scale.name} over ${y.name} and` : `${y.name} against`} ${x.name}`,
    )
    .map(withoutScripts)
    .join('; '),
)
const hover = ref<Hint & { place: CSSProperties }>()
let chart: EChartsType | undefined

function follow({ clientX, clientY }: MouseEvent): void {
  const box = paper.value?.getBoundingClientRect()
  const hint =
    box &&
    page.value &&
    hintAt(page.value, [(clientX - box.left) / shownEm.value, (clientY - box.top) / shownEm.value])
  // The tip opens towards the middle of the window, so that it is never cut off.
  const across =
    clientX > innerWidth / 2 ? { right: `${innerWidth - clientX + 12}px` } : { left: `${clientX + 12}px` }
  const down =
    clientY > innerHeight / 2 ? { bottom: `${innerHeight - clientY + 12}px` } : { top: `${clientY + 12}px` }
  hover.value = hint && {
    tip: hint.tip,
    point: hint.point,
    metric: hint.metric,
    place: { ...across, ...down },
  }
}

function open(event: MouseEvent): void {
  follow(event)
  if (hover.value?.point !== undefined && !isEndOfDrag(event)) emit('open', hover.value)
}

function discard(): void {
  chart?.dispose()
  chart = undefined
}

function draw(): void {
  if (!element.value || !isFontLoaded.value) return
  try {
    page.value = layOutPage(props.figure, props.settings, measure)
    const size = { width: Math.ceil(page.value.width * EM), height: Math.ceil(page.value.height * EM) }
    chart ??= init(element.value, null, { renderer: 'svg', ...size })
    if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size)
    // ECharts would otherwise reuse the last figure's shapes, and keep some of their properties.
    chart.clear()
    chart.setOption(buildChartOption(page.value, EM))
    problem.value = undefined
  } catch (error) {
    discard()
    page.value = undefined
    problem.value = (error as Error).message
  }
}

onMounted(() => frame.value && resizes.observe(frame.value))
watch([() => props.figure, () => JSON.stringify(props.settings), element, isFontLoaded], draw)
onBeforeUnmount(() => {
  resizes.disconnect()
  discard()
})
</script>

<template>
  <figure class="view">
    <div
      v-if="page"
      class="prop"
      :style="{
        aspectRatio: page.width / page.height,
        minHeight: `${page.height * LEAST_EM}px`,
        maxHeight: `${page.height * READABLE_EM}px`,
      }"
    />
    <div
      ref="frame"
      class="frame boxed"
      :class="{ pans: zoom > leastZoom, scrolls: leastZoom < 1 }"
      role="img"
      tabindex="0"
      :aria-label="description"
      v-on="listeners"
    >
      <div
        ref="paper"
        class="paper"
        :class="{ opens: opensPoints && hover?.point !== undefined }"
        :style="page && { width: `${page.width * shownEm}px`, height: `${page.height * shownEm}px` }"
        data-testid="chart"
        @mousemove="follow"
        @mouseleave="hover = undefined"
        @click="open"
      >
        <div ref="element" :style="{ transform: `scale(${shownEm / EM})` }" />
      </div>
    </div>
    <p v-if="problem" class="empty" role="alert">{{ problem }}</p>
    <div class="row zoom" role="group" aria-label="Zoom" data-repeats>
      <AppButton
        look="bare"
        :icon="ZoomOut"
        label="Zoom out"
        :disabled="zoom === leastZoom"
        @click="zoomBy(1 / ZOOM_STEP)"
      />
      <AppButton look="bare" :icon="ZoomIn" label="Zoom in" @click="zoomBy(ZOOM_STEP)" />
      <AppButton
        look="bare"
        :icon="Maximize"
        label="Fit to the pane"
        :disabled="zoom === leastZoom"
        @click="zoomBy(0)"
      />
    </div>
    <div v-if="hover" class="tip boxed" role="tooltip" :style="hover.place">{{ hover.tip }}</div>
    <figcaption class="quiet">{{ caption }}</figcaption>
  </figure>
</template>

<style scoped>
/* It takes the room that its parent gives, and more if the figure's text would be too small to read. */
.view {
  flex: 1;
  display: grid;
  grid-template: 1fr auto / minmax(0, 1fr) auto;
  gap: 4px 8px;
}
.prop,
.frame,
.empty {
  grid-area: 1 / 1 / 2 / -1;
}
/* It holds the frame open. Its margin is for the frame's padding and a scroll bar. */
.prop {
  width: 100%;
  margin-bottom: 24px;
}
.frame {
  display: flex;
  min-height: var(--least-height, 200px);
  padding: 4px;
  background: #ffffff;
  contain: strict;
  overflow: hidden;
  user-select: none;
}
figcaption {
  grid-area: 2 / 1;
  align-self: center;
}
.paper {
  flex: none;
  margin: auto;
  overflow: hidden;
}
.paper > div {
  width: fit-content;
  transform-origin: 0 0;
  text-rendering: geometricPrecision;
  pointer-events: none;
}
.scrolls {
  overflow-x: auto;
}
.pans {
  cursor: grab;
}
.opens {
  cursor: pointer;
}
.view:has([role='alert']) .frame {
  visibility: hidden;
}
.zoom {
  grid-area: 2 / 2;
  align-self: start;
  gap: 0;
}
.tip {
  position: fixed;
  z-index: 5;
  max-width: 340px;
  padding: 6px 10px;
  background: var(--panel);
  box-shadow: var(--shadow);
  white-space: pre-line;
  overflow-wrap: anywhere;
  pointer-events: none;
}
</style>
