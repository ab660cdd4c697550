<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { BarChart, CustomChart, HeatmapChart, LineChart } from 'echarts/charts'
import {
  GraphicComponent,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components'
import { init, use, type EChartsType } from 'echarts/core'
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'

use([BarChart, CustomChart, HeatmapChart, LineChart, CanvasRenderer, SVGRenderer])
use([GraphicComponent, GridComponent, LegendComponent, TooltipComponent, VisualMapContinuousComponent])

const props = defineProps<{ option: EChartsOption; renderer: 'svg' | 'canvas' }>()
const element = useTemplateRef<HTMLElement>('element')
let chart: EChartsType | undefined
/** Curves hidden through the legend stay hidden while results arrive. */
let selected: Record<string, boolean> = {}
const resizes = new ResizeObserver(() => chart?.resize())

function draw(): void {
  const { legend } = props.option
  chart?.setOption({ ...props.option, legend: legend && { ...legend, selected } }, { notMerge: true })
}

onMounted(() => {
  if (!element.value) return
  chart = init(element.value, null, { renderer: props.renderer })
  chart.on('legendselectchanged', (event) => {
    selected = (event as { selected: typeof selected }).selected
  })
  resizes.observe(element.value)
  draw()
})
watch(() => props.option, draw)
onBeforeUnmount(() => {
  resizes.disconnect()
  chart?.dispose()
})
</script>

<template>
  <div ref="element" class="chart" data-testid="chart" />
</template>

<style scoped>
.chart {
  flex: 1;
  min-height: 280px;
  overflow: hidden;
}
</style>
