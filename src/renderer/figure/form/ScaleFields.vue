<script setup lang="ts">
import { computed } from 'vue'
import type { Scale } from '../../../core/figures/figure'
import type { RoledScale } from '../../../core/figures/sources'
import { withoutScripts } from '../../../core/figures/tex-label'
import CheckBox from '../../controls/CheckBox.vue'
import type { SettingsEditor } from '../settings-editor'
import FigureField from './FigureField.vue'

const ROLE_TITLES = {
  horizontal: 'Horizontal axis',
  vertical: 'Vertical axis',
  colour: 'Colour bar',
  right: 'Right axis',
}

const props = defineProps<{
  editor: SettingsEditor
  role: RoledScale['role']
  scale: Scale
  canCloseUp: boolean
}>()
const keys = computed(() => ['scales', props.scale.quantity])
const rounded = (limit: number) => +limit.toPrecision(4)
</script>

<template>
  <div role="group" :aria-label="ROLE_TITLES[role]" class="stack">
    <span class="overline">{{ ROLE_TITLES[role] }}</span>
    <FigureField
      :editor="editor"
      label="Label"
      :keys="[...keys, 'label']"
      :fallback="withoutScripts(scale.name) || ' '"
    />
    <div v-if="!scale.ticks" class="row">
      <FigureField
        :editor="editor"
        label="Lower limit"
        :keys="[...keys, 'min']"
        :fallback="rounded(scale.min)"
      />
      <span>to</span>
      <FigureField
        :editor="editor"
        label="Upper limit"
        :keys="[...keys, 'max']"
        :fallback="rounded(scale.max)"
      />
      <CheckBox
        class="log"
        :is-checked="Boolean(editor.valueAt([...keys, 'log']) ?? scale.log)"
        @toggle="editor.set([...keys, 'log'], $event)"
        >Log</CheckBox
      >
    </div>
    <div v-if="canCloseUp" class="setting">
      Close-up plot to <FigureField :editor="editor" label="Close-up plot to" :keys="[...keys, 'closeUp']" />
    </div>
    <p v-if="editor.problemAt(keys)" class="problem" role="alert">{{ editor.problemAt(keys) }}</p>
  </div>
</template>

<style scoped>
.stack {
  gap: 4px;
}
.log {
  flex: none;
}
</style>
