<script setup lang="ts">
import { useStudyFigure } from '../../stores/study-figure'
import { createSettingsEditor } from '../settings-editor'
import PageForm from './PageForm.vue'
import PanelForm from './PanelForm.vue'

const store = useStudyFigure()
const editor = createSettingsEditor(() => store.settings, store.write)
</script>

<template>
  <p v-if="!store.choices" class="empty">
    Run the study and show its Result. Its figure can then be styled here.
  </p>
  <template v-else>
    <p class="quiet lead">
      This styles every run of the study. For panels from several runs, use Add to figure.
    </p>
    <PanelForm :editor="editor" :choices="store.choices" />
    <PageForm :editor="editor" />
  </template>
</template>

<style scoped>
.lead {
  margin-bottom: 12px;
}
</style>
