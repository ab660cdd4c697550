<script setup lang="ts">
import {
  ChartNoAxesCombined,
  Copy,
  Download,
  FileImage,
  FileSpreadsheet,
  FileText,
  Grid2x2Plus,
  Plus,
} from '@lucide/vue'
import { computed } from 'vue'
import { type FigurePage, runIdsOn, splitSettings } from '../../core/figures/document'
import AppButton from '../controls/AppButton.vue'
import MenuButton from '../controls/MenuButton.vue'
import type { MenuItem } from '../controls/MenuButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import { call } from '../host/client'
import { useFigures } from '../stores/figures'
import { useFiles } from '../stores/files'
import { useNotices } from '../stores/notices'

const CLIPBOARD_DPI = 300
const props = defineProps<{ page: FigurePage; title?: string; hidesAdd?: boolean; moreTables?: MenuItem[] }>()
const [files, notices, figures] = [useFiles(), useNotices(), useFigures()]
const resolutions = [96, 150, 300, 600, 1200].map((value) => ({ value, label: `${value} dpi` }))
const request = computed(() => ({ figure: props.page, title: props.title }))

const exports = computed((): MenuItem[] => [
  ...(['pdf', 'svg', 'png'] as const).map((format) => ({
    heading: format === 'pdf' ? 'Figure' : undefined,
    label: format.toUpperCase(),
    icon: FileImage,
    act: () => files.save('exportFigure', { ...request.value, format, dpi: figures.dpi }),
  })),
  ...(runIdsOn(props.page).length > 0
    ? [
        {
          label: 'Report with methods',
          icon: FileText,
          act: () => files.save('exportFigureReport', request.value),
        },
      ]
    : []),
  {
    heading: 'CSV',
    label: 'Numbers of this figure',
    icon: FileSpreadsheet,
    act: () => files.save('exportFigureNumbers', request.value),
  },
  ...(props.moreTables ?? []).map((item) => ({ ...item, icon: FileSpreadsheet })),
])

const destinations = computed((): MenuItem[] => {
  const panels = props.page.panels.map(({ source, settings }) => ({
    source,
    settings: splitSettings(settings).panel,
  }))
  const settings = splitSettings(props.page.settings).page
  return [
    { label: 'A new figure', icon: Plus, act: () => figures.add({ name: 'New figure', panels, settings }) },
    ...figures.list.map((saved) => ({
      label: saved.name,
      icon: ChartNoAxesCombined,
      act: () => figures.addPanels(saved, panels),
    })),
  ]
})

async function copy(): Promise<void> {
  const image = call('figureImage', { ...request.value, dpi: CLIPBOARD_DPI })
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
  <div class="row">
    <MenuButton v-if="!hidesAdd" label="Add to figure" :icon="Grid2x2Plus" :items="destinations" />
    <AppButton :icon="Copy" label="Copy the figure" @click="copy" />
    <MenuButton label="Export" :icon="Download" :items="exports">
      <label class="row resolution quiet">
        <span class="grow">Resolution of a PNG</span>
        <SelectBox
          label="Resolution"
          :value="figures.dpi"
          :options="resolutions"
          @pick="figures.dpi = $event"
        />
      </label>
    </MenuButton>
  </div>
</template>

<style scoped>
.resolution {
  margin-top: 4px;
  padding: 8px 4px 4px 8px;
  border-top: var(--rule);
}
</style>
