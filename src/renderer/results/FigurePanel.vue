<script setup lang="ts">
import { NSelect } from 'naive-ui'
import { storeToRefs } from 'pinia'
import { useFigure } from '../stores/figure'
import ChartView from './ChartView.vue'

const store = useFigure()
const { figure, view } = storeToRefs(store)
</script>

<template>
  <figure v-if="figure">
    <div class="pickers">
      <NSelect
        v-if="figure.choices.length > 1"
        aria-label="Metric"
        size="small"
        :value="view.choice"
        :options="figure.choices"
        @update:value="store.choose"
      />
      <NSelect
        v-for="{ axis, label, options } in figure.slicers"
        :key="axis"
        :aria-label="`Slice at ${label}`"
        size="small"
        :value="view.slices[axis] ?? 0"
        :options="options"
        @update:value="store.slice(axis, $event)"
      />
    </div>
    <ChartView :key="figure.renderer" :option="figure.option" :renderer="figure.renderer" />
    <figcaption class="quiet">{{ figure.caption }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  flex: 1;
  display: flex;
  flex-direction: column;
  gap: 6px;
  min-height: 0;
  margin: 0;
}
.pickers {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
  gap: 8px;
}
</style>
