<script setup lang="ts">
import { computed } from 'vue'
import { orderedColors } from '../../core/figures/colors'
import { planPlots } from '../../core/figures/plot-plan'
import { parseStudy } from '../../core/study/parse'
import type { StudyDraft } from '../../core/study/schema'
import { listScoreColumns } from '../../core/study/score-columns'

const props = defineProps<{ draft: StudyDraft }>()
const style = computed(() => {
  const study = parseStudy(props.draft)
  return planPlots(listScoreColumns(study), study.figure).style
})
const colors = orderedColors(5)
</script>

<template>
  <!-- A sign for the kind of figure. It shows no result. -->
  <svg viewBox="0 0 40 40" aria-hidden="true">
    <rect width="40" height="40" fill="#ffffff" />
    <template v-if="style === 'map'">
      <rect
        v-for="i in 25"
        :key="i"
        :x="((i - 1) % 5) * 8"
        :y="Math.floor((i - 1) / 5) * 8"
        width="8"
        height="8"
        :fill="colors[Math.abs(((i - 1) % 5) - Math.floor((i - 1) / 5))]"
      />
    </template>
    <template v-else-if="style === 'stacked'">
      <path
        v-for="i in 5"
        :key="i"
        :d="`M0 40V34C14 34 10 ${i * 6} 40 ${i * 6 - 1}V40Z`"
        :fill="colors[5 - i]"
      />
    </template>
    <template v-else-if="style === 'lines'">
      <path
        v-for="i in 2"
        :key="i"
        :d="`M2 ${22 + i * 7}Q22 ${18 + i * 7} 38 ${i * 8}`"
        fill="none"
        :stroke="colors[2 * i - 1]"
        stroke-width="2.5"
      />
    </template>
    <rect
      v-for="(height, i) in [12, 32, 24, 13, 6]"
      v-else
      :key="i"
      :x="i * 7.5 + 2"
      :y="40 - height"
      width="6.5"
      :height="height"
      :fill="colors[1]"
    />
  </svg>
</template>
