<script setup lang="ts">
import type { Preset } from '../../core/study/presets'
import { nameOf } from '../form/form-model'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'
import PresetGlyph from './PresetGlyph.vue'

const props = defineProps<{ preset: Preset }>()

async function run(): Promise<void> {
  await useStudyActions().add(props.preset.draft)
  await useRuns().start()
}
</script>

<template>
  <button class="plain card" @click="run">
    <PresetGlyph :draft="preset.draft" />
    <span>
      <span class="quiet">{{ preset.id }}</span>
      <strong>{{ nameOf(preset.draft) }}</strong>
      <span class="quiet">{{ preset.description }}</span>
    </span>
  </button>
</template>
