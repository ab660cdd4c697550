<script setup lang="ts">
import { computed } from 'vue'
import type { PanelChoices } from '../../../core/figures/sources'
import { withoutScripts } from '../../../core/figures/tex-label'
import { legendCorners, legendPlaces, palettes } from '../../../core/study/figure-settings'
import CheckBox from '../../controls/CheckBox.vue'
import CheckList from '../../controls/CheckList.vue'
import FoldSection from '../../controls/FoldSection.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { optionsFrom, type SettingsEditor } from '../settings-editor'
import CurveFields from './CurveFields.vue'
import FigureField from './FigureField.vue'
import ScaleFields from './ScaleFields.vue'
import SlicePickers from './SlicePickers.vue'

const props = defineProps<{
  editor: SettingsEditor
  /** Nothing while the panel cannot be drawn. */
  choices?: PanelChoices
  /** Whether it is one of a saved figure's panels, and not a study's whole figure. */
  isPart?: boolean
}>()
const settings = computed(() => props.editor.read())
const layout = computed(() => props.choices?.layout)
const legendOptions = computed(() =>
  props.isPart
    ? [{ value: undefined, label: 'As on the page' }, ...optionsFrom([...legendCorners, 'none'])]
    : optionsFrom(legendPlaces),
)
const canShowDiagonals = computed(() => {
  const letters = layout.value?.plotted
    .map(({ parameter }) => /^device\.([ab])[12]$/.exec(parameter)?.[1])
    .sort()
  return layout.value?.style === 'map' && letters?.join() === 'a,b'
})
const metricOptions = computed(
  () => layout.value?.labels.map((label, m) => ({ value: layout.value!.available[m], label })) ?? [],
)
const listed = (texts: (string | undefined)[] = []) =>
  withoutScripts(texts.filter(Boolean).join(' · ')) || 'None'
const countSet = (key: 'scales' | 'curves' | 'panelTitles') => Object.keys(settings.value[key] ?? {}).length

/** Ticking a metric asks for it to be shown, which one plot alone could not always do. */
function pickMetrics(metrics: string[]): void {
  props.editor.set(['metrics'], metrics.length > 0 ? metrics : undefined)
  if (metrics.length > (layout.value?.metrics.length ?? 0)) props.editor.set(['onePlot'], undefined)
}
</script>

<template>
  <FoldSection
    title="Content"
    :summary="listed(metricOptions.map(({ value, label }) => (layout?.metrics.includes(value) ? label : '')))"
  >
    <slot />
    <template v-if="layout">
      <div v-if="layout.styles.length > 1" class="setting roomy">
        Style
        <SelectBox
          label="Style"
          :value="layout.style"
          :options="optionsFrom(layout.styles)"
          @pick="editor.set(['style'], $event)"
        />
      </div>
      <div class="setting roomy">
        Metrics
        <CheckList label="Metrics" :values="layout.metrics" :options="metricOptions" @pick="pickMetrics" />
      </div>
      <SlicePickers
        v-if="isPart"
        :layout="layout"
        @pick="(parameter, value) => editor.set(['slices', parameter], value)"
      />
      <div class="stack ticks">
        <CheckBox :is-checked="settings.onePlot" @toggle="editor.set(['onePlot'], $event || undefined)"
          >Only the main plot</CheckBox
        >
        <CheckBox
          v-if="canShowDiagonals"
          :is-checked="settings.diagonals"
          @toggle="editor.set(['diagonals'], $event || undefined)"
          >Mark where the branches cross</CheckBox
        >
      </div>
      <div class="setting roomy" title="For maps and ordered curves. All suit colour-blind readers.">
        Palette
        <SelectBox
          label="Palette"
          :value="settings.palette ?? palettes[0]"
          :options="optionsFrom(palettes)"
          @pick="editor.set(['palette'], $event)"
        />
      </div>
    </template>
  </FoldSection>
  <template v-if="choices">
    <FoldSection
      title="Axes"
      :summary="listed(choices.scales.map(({ scale }) => scale.name))"
      :changes="countSet('scales')"
      :has-problem="Boolean(editor.problemAt(['scales']))"
    >
      <p class="quiet">Labels take simple TeX, such as <code>$V_{th}$ ($\mu$V)</code>.</p>
      <ScaleFields
        v-for="{ role, scale } in choices.scales"
        :key="scale.quantity"
        :editor="editor"
        :role="role"
        :scale="scale"
        :can-close-up="layout?.style !== 'map' && scale.quantity === layout?.plotted[0]?.parameter"
      />
    </FoldSection>
    <FoldSection
      title="Legend and curves"
      :summary="listed(choices.legend.map(({ name }) => name))"
      :changes="countSet('curves')"
    >
      <div class="setting">
        Legend
        <SelectBox
          :label="isPart ? 'Legend of this panel' : 'Legend'"
          :value="settings.legend ?? (isPart ? undefined : 'above')"
          :options="legendOptions"
          @pick="editor.set(['legend'], $event)"
        />
      </div>
      <CurveFields
        v-for="entry in choices.legend"
        :key="entry.key ?? entry.name"
        :editor="editor"
        :entry="entry"
      />
    </FoldSection>
    <FoldSection
      title="Plot titles"
      :summary="listed(choices.titles.map(({ key, title }) => settings.panelTitles?.[key] ?? title))"
      :changes="countSet('panelTitles')"
    >
      <FigureField
        v-for="({ key, title }, p) in choices.titles"
        :key="key"
        :editor="editor"
        :label="`Title of plot ${p + 1}`"
        :keys="['panelTitles', key]"
        :fallback="title ?? ''"
      />
      <p v-if="editor.problemAt(['panelTitles'])" class="problem" role="alert">
        {{ editor.problemAt(['panelTitles']) }}
      </p>
    </FoldSection>
  </template>
</template>

<style scoped>
.ticks {
  gap: 0;
}
</style>
