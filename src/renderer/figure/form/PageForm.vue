<script setup lang="ts">
import { computed } from 'vue'
import { columnWidths, legendPlaces, pageDefaults, scaleRoles } from '../../../core/study/figure-settings'
import CheckList from '../../controls/CheckList.vue'
import FoldSection from '../../controls/FoldSection.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { optionsFrom, type SettingsEditor } from '../settings-editor'
import FigureField from './FigureField.vue'

const props = defineProps<{ editor: SettingsEditor; placesLegend?: boolean }>()
const settings = computed(() => ({ ...pageDefaults, ...props.editor.read() }))
const width = computed(() => settings.value.width ?? pageDefaults.width)
const widths = Object.entries(columnWidths).map(([name, value]) => ({
  value,
  label: `${name} (${value} mm)`,
}))
const fields = [
  { label: 'Width (mm)', key: 'width', fallback: pageDefaults.width },
  { label: 'Height (mm)', key: 'height', placeholder: 'to fit' },
  { label: 'Font size (pt)', key: 'fontSize', fallback: pageDefaults.fontSize },
  { label: 'Plots in a row', key: 'columns', placeholder: 'to fit' },
  { label: 'Figure title', key: 'title', fallback: '' },
]
</script>

<template>
  <FoldSection
    title="Page"
    :summary="`${width} mm wide · ${settings.fontSize} pt · ${settings.sharedScales?.length ? 'shared' : 'separate'} scales`"
    :has-problem="fields.some(({ key }) => editor.problemAt([key]))"
  >
    <SelectBox
      label="Journal column"
      placeholder="A width of your own"
      :value="width"
      :options="widths"
      @pick="editor.set(['width'], $event)"
    />
    <div v-for="{ key, ...field } in fields" :key="key" class="setting">
      {{ field.label }} <FigureField :editor="editor" :keys="[key]" v-bind="field" />
      <p v-if="editor.problemAt([key])" class="problem" role="alert">{{ editor.problemAt([key]) }}</p>
    </div>
    <div v-if="placesLegend" class="setting">
      Legend
      <SelectBox
        label="Legend"
        :value="settings.legend ?? 'above'"
        :options="optionsFrom(legendPlaces)"
        @pick="editor.set(['legend'], $event)"
      />
    </div>
    <div class="setting">
      <span class="wide">Shared scales</span>
      <CheckList
        class="wide"
        label="Shared scales"
        :values="settings.sharedScales ?? []"
        :options="optionsFrom(scaleRoles)"
        @pick="editor.set(['sharedScales'], $event.length > 0 ? $event : undefined)"
      />
      <p class="quiet">Plots of the same quantity then have the same limits.</p>
    </div>
  </FoldSection>
</template>
