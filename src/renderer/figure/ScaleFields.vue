<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber } from '../../core/base'
import type { Scale } from '../../core/figures/figure'
import CheckBox from '../controls/CheckBox.vue'
import { useFigureSettings } from '../stores/figure-settings'
import FigureField from './FigureField.vue'

const props = defineProps<{ role: string; scale: Scale; canCloseUp: boolean }>()
const store = useFigureSettings()
const keys = computed(() => ['scales', props.scale.quantity])
</script>

<template>
  <div role="group" :aria-label="role" class="stack scale">
    <h2>{{ role }}</h2>
    <FigureField label="Label" :keys="[...keys, 'label']" :placeholder="scale.name" is-text />
    <div v-if="!scale.ticks" class="row">
      <FigureField label="Lower limit" :keys="[...keys, 'min']" :placeholder="formatNumber(scale.min, 3)" />
      <span>to</span>
      <FigureField label="Upper limit" :keys="[...keys, 'max']" :placeholder="formatNumber(scale.max, 3)" />
      <CheckBox class="log" :is-checked="scale.log" @toggle="store.set([...keys, 'log'], $event)"
        >Log</CheckBox
      >
    </div>
    <label v-if="canCloseUp" class="setting"
      >Close-up panel to
      <FigureField label="Close-up panel to" :keys="[...keys, 'closeUp']" placeholder="none"
    /></label>
    <p v-if="store.problemAt(...keys)" class="problem" role="alert">{{ store.problemAt(...keys) }}</p>
  </div>
</template>

<style scoped>
.scale {
  gap: 6px;
}
h2,
.setting {
  margin-bottom: 0;
}
.log {
  flex: none;
}
</style>
