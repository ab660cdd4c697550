<script setup lang="ts">
import { computed } from 'vue'
import { readSavedFigure } from '../../core/figures/document'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import FigureEditor from '../figure/FigureEditor.vue'
import { useFigures } from '../stores/figures'
import { useProject } from '../stores/project'

const [figures, project] = [useFigures(), useProject()]
const read = computed(() => {
  try {
    return { figure: figures.selected && readSavedFigure(figures.selected) }
  } catch (error) {
    return { damage: (error as Error).message }
  }
})
</script>

<template>
  <!-- An edit from another page starts it afresh, so that undo here cannot take that edit back. -->
  <FigureEditor
    v-if="figures.selected && read.figure"
    :key="`${figures.selected.id} ${project.outsideEdits.get(figures.selected.id)}`"
    :saved="figures.selected"
    :figure="read.figure"
  />
  <section v-else-if="figures.selected && read.damage" class="screen">
    <AppNote tone="error" :messages="[read.damage]">
      <template #actions
        ><AppButton @click="figures.setDeleted(figures.selected, true)"
          >Delete the figure</AppButton
        ></template
      >
    </AppNote>
  </section>
  <p v-else class="screen empty">Pick a figure on the left.</p>
</template>
