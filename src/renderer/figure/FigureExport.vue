<script setup lang="ts">
import { NButton } from 'naive-ui'
import { storeToRefs } from 'pinia'
import { figureFormats, type FigureSource } from '../../core/figures/sources'
import type { FigureSettings } from '../../core/study/figure-settings'
import SelectBox from '../controls/SelectBox.vue'
import { call } from '../host/client'
import { useFigureSettings } from '../stores/figure-settings'
import { useFiles } from '../stores/files'
import { useNotices } from '../stores/notices'

const CLIPBOARD_DPI = 300
const props = defineProps<{ source: FigureSource; settings: FigureSettings }>()
const [files, notices] = [useFiles(), useNotices()]
const { format, dpi } = storeToRefs(useFigureSettings())
const formats = figureFormats.map((value) => ({ value, label: value.toUpperCase() }))
const resolutions = [96, 150, 300, 600, 1200].map((value) => ({ value, label: `${value} dpi` }))

async function copy(): Promise<void> {
  const image = call('figureImage', { ...props, dpi: CLIPBOARD_DPI })
  // The item is made at once, while the click still counts as the user's wish.
  const png = image.then(({ bytes }) => new Blob([bytes.slice()], { type: 'image/png' }))
  const [{ warning }] = await Promise.all([
    image,
    navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]),
  ])
  notices.succeed('The figure is on the clipboard.', warning)
}
</script>

<template>
  <NButton size="small" @click="copy">Copy</NButton>
  <SelectBox label="Figure format" :value="format" :options="formats" @pick="format = $event" />
  <SelectBox
    v-if="format === 'png'"
    label="Resolution"
    :value="dpi"
    :options="resolutions"
    @pick="dpi = $event"
  />
  <NButton size="small" @click="files.save('exportFigure', { source, settings, format, dpi })"
    >Export figure</NButton
  >
</template>
