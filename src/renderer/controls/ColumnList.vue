<script setup lang="ts">
import { computed, ref } from 'vue'
import { matchesPattern } from '../../core/data/patterns'
import AppButton from './AppButton.vue'
import CheckList from './CheckList.vue'

type Column = string | number

/** More columns than this are ticked by a pattern, and more than the second are not all listed. */
const [FEW, MOST_LISTED] = [6, 200]
const props = defineProps<{ label: string; values: readonly Column[]; columns: readonly Column[] }>()
const emit = defineEmits<{ pick: [values: Column[]] }>()
const pattern = ref('')
const matching = computed(() => {
  const wanted = pattern.value.includes('*') ? pattern.value : `*${pattern.value}*`
  return props.columns.filter((column) => matchesPattern(String(column), wanted))
})
const options = computed(() =>
  matching.value.slice(0, MOST_LISTED).map((value) => ({ value, label: String(value) })),
)

function tickMatching(isTicked: boolean): void {
  const [chosen, changed] = [new Set(props.values), new Set(matching.value)]
  emit(
    'pick',
    props.columns.filter((column) => (changed.has(column) ? isTicked : chosen.has(column))),
  )
}
</script>

<template>
  <div class="stack columns">
    <div v-if="columns.length > FEW" class="row">
      <input
        v-model="pattern"
        class="grow"
        type="text"
        :aria-label="`Pattern for ${label}`"
        placeholder="Such as *_V"
      />
      <AppButton @click="tickMatching(true)">All</AppButton>
      <AppButton @click="tickMatching(false)">None</AppButton>
    </div>
    <CheckList :label="label" :values="values" :options="options" @pick="emit('pick', $event)" />
    <span v-if="columns.length > FEW" class="quiet" role="status"
      >{{ values.length }} of {{ columns.length }} ticked{{
        matching.length > MOST_LISTED ? `. The first ${MOST_LISTED} are listed` : ''
      }}.</span
    >
  </div>
</template>

<style scoped>
.columns {
  gap: 4px;
}
input {
  min-width: 0;
}
</style>
