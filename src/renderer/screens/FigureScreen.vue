<script setup lang="ts">
import { computed } from 'vue'
import { readSavedFigure } from '../../core/figures/document'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import FigureEditor from '../figure/FigureEditor.vue'
import { useFigures } from '../stores/figures'

const figures = useFigures()
const read = computed(() => {
  try {
    return { figure: figures.selected && readSavedFigure(figures.selected) }
  } catch (error) {
    return { damage: (error as Error).message }
  }
})
</script>

<template>
  <FigureEditor
    v-if="figures.selected && read.figure"
    :key="figures.selected.id"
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
