<script setup lang="ts">
import { computed } from 'vue'
import type { Panel, Scale } from '../../core/figures/figure'
import { columnWidths, pageDefaults, palettes } from '../../core/study/figure-settings'
import CheckBox from '../controls/CheckBox.vue'
import CheckList from '../controls/CheckList.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useFigureSettings } from '../stores/figure-settings'
import FigureField from './FigureField.vue'
import ScaleFields from './ScaleFields.vue'

const store = useFigureSettings()
const layout = computed(() => store.view?.layout)
const panels = computed(() => store.view?.figure.panels ?? [])
const named = <T extends string>(values: readonly T[]) =>
  values.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) }))
const widths = Object.entries(columnWidths).map(([name, value]) => ({
  value,
  label: `${name} (${value} mm)`,
}))
const sizes = [
  { label: 'Width (mm)', key: 'width', placeholder: String(pageDefaults.width) },
  { label: 'Height (mm)', key: 'height', placeholder: 'to fit' },
  { label: 'Font size (pt)', key: 'fontSize', placeholder: String(pageDefaults.fontSize) },
]
const canShowDiagonals = computed(() => {
  const letters = layout.value?.plotted
    .map(({ parameter }) => /^device\.([ab])[12]$/.exec(parameter)?.[1])
    .sort()
  return layout.value?.style === 'map' && letters?.join() === 'a,b'
})

function scalesOf({ x, y, colorBar, secondY, inset }: Panel): { role: string; scale?: Scale }[] {
  const own = [
    { role: 'Horizontal axis', scale: x },
    { role: 'Vertical axis', scale: y },
    { role: 'Colour bar', scale: colorBar?.scale },
    { role: 'Right axis', scale: secondY?.scale },
  ]
  return [
    ...own,
    ...(inset ? scalesOf(inset).map((entry) => ({ ...entry, role: `${entry.role} of the inset` })) : []),
  ]
}

/** One for each quantity. A close-up comes before its whole panel, which so has the last word. */
const scales = computed(
  () =>
    new Map(
      panels.value
        .flatMap(scalesOf)
        .flatMap(({ role, scale }) => (scale ? [[scale.quantity, { role, scale }] as const] : [])),
    ),
)
</script>

<template>
  <p v-if="!layout" class="empty">Run the study and show its Result. Its figure can then be styled here.</p>
  <template v-else>
    <h2>Content</h2>
    <div v-if="layout.styles.length > 1" class="setting">
      Style
      <SelectBox
        label="Style"
        :value="layout.style"
        :options="named(layout.styles)"
        @pick="store.set(['style'], $event)"
      />
    </div>
    <CheckList
      label="Metrics"
      :values="layout.metrics"
      :options="layout.labels.map((label, m) => ({ value: layout!.available[m], label }))"
      @pick="store.set(['metrics'], $event.length > 0 ? $event : undefined)"
    />
    <CheckBox
      v-if="canShowDiagonals"
      :is-checked="store.settings.diagonals"
      @toggle="store.set(['diagonals'], $event || undefined)"
      >Mark where the branches cross at a threshold</CheckBox
    >
    <div class="setting">
      Palette
      <SelectBox
        label="Palette"
        :value="store.settings.palette ?? palettes[0]"
        :options="named(palettes)"
        @pick="store.set(['palette'], $event)"
      />
      <p class="quiet">For maps and ordered curves. All suit colour-blind readers.</p>
    </div>

    <h2>Page</h2>
    <SelectBox
      label="Journal column"
      placeholder="A width of your own"
      :value="store.settings.width ?? pageDefaults.width"
      :options="widths"
      style="width: 100%"
      @pick="store.set(['width'], $event)"
    />
    <div v-for="{ label, key, placeholder } in sizes" :key="key" class="setting">
      {{ label }} <FigureField :label="label" :keys="[key]" :placeholder="placeholder" />
      <p v-if="store.problemAt(key)" class="problem" role="alert">{{ store.problemAt(key) }}</p>
    </div>

    <ScaleFields
      v-for="[quantity, entry] in scales"
      :key="quantity"
      v-bind="entry"
      :can-close-up="layout.style !== 'map' && quantity === layout.plotted[0]?.parameter"
    />

    <h2>Titles</h2>
    <div class="setting">
      Figure <FigureField label="Figure title" :keys="['title']" placeholder="none" is-text />
    </div>
    <div v-for="({ key }, p) in panels.length > 1 ? panels : []" :key="key" class="setting">
      Panel {{ p + 1 }}
      <FigureField
        :label="`Title of panel ${p + 1}`"
        :keys="['panelTitles', key]"
        placeholder="none"
        is-text
      />
    </div>
  </template>
</template>
