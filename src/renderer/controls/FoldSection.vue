<script setup lang="ts">
import { ChevronRight } from '@lucide/vue'
import { watch } from 'vue'
import { useNavigation } from '../stores/navigation'

const props = defineProps<{
  title: string
  /** Shown while it is folded. */
  summary?: string
  /** How many of its settings differ from their defaults. */
  changes?: number
  /** A section with a mistake unfolds by itself. */
  hasProblem?: boolean
}>()
const { unfolded } = useNavigation()
watch(
  () => props.hasProblem,
  (hasProblem) => hasProblem && unfolded.add(props.title),
  { immediate: true },
)

function follow({ target }: Event): void {
  if ((target as HTMLDetailsElement).open) unfolded.add(props.title)
  else unfolded.delete(props.title)
}
</script>

<template>
  <details :open="unfolded.has(title)" @toggle="follow">
    <summary>
      <ChevronRight />
      <strong>{{ title }}</strong>
      <span v-if="hasProblem" class="problem">has a mistake</span>
      <span v-else-if="changes" class="changes">{{ changes }} changed</span>
      <span v-if="summary" class="quiet clipped gist">{{ summary }}</span>
    </summary>
    <div class="stack contents"><slot /></div>
  </details>
</template>

<style scoped>
details {
  margin: 0 -16px;
  border-top: var(--rule);
}
summary {
  display: grid;
  grid-template-columns: 16px minmax(0, 1fr) auto;
  align-items: center;
  gap: 0 4px;
  padding: 7px 16px 7px 10px;
}
summary:hover {
  background: var(--panel);
}
summary .lucide {
  color: var(--quiet);
}
[open] > summary .lucide {
  transform: rotate(90deg);
}
.gist {
  grid-column: 2 / -1;
}
[open] > summary .gist {
  display: none;
}
.changes {
  padding: 0 7px;
  border-radius: 9px;
  background: var(--chosen);
  color: var(--accent);
  font-size: 11px;
  font-weight: 500;
}
.contents {
  padding: 2px 16px 12px;
}
</style>
