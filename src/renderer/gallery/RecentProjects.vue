<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import { call } from '../host/client'
import { timeText } from '../results/run-text'
import { useProject } from '../stores/project'

const project = useProject()
const recent = computed(() =>
  (project.session?.recent ?? []).filter(({ folder }) => folder !== project.view?.folder),
)

async function choose(method: 'openRecent' | 'forgetRecent', id: string): Promise<void> {
  project.adopt(await call(method, { id }))
}
</script>

<template>
  <h2>Recent projects</h2>
  <p v-if="recent.length === 0" class="quiet">
    None yet. Projects that you open, and drafts that you have not saved, are listed here.
  </p>
  <div v-for="{ id, name, folder, isDraft, openedAt } in recent" :key="id" class="row recent">
    <button class="plain grow clipped" @click="choose('openRecent', id)">
      <span class="name">{{ name }}</span> <span class="quiet">{{ isDraft ? 'Unsaved draft' : folder }}</span>
    </button>
    <span class="quiet">{{ timeText(openedAt) }}</span>
    <NButton
      size="tiny"
      quaternary
      :aria-label="`${isDraft ? 'Discard' : 'Forget'} ${name}`"
      @click="choose('forgetRecent', id)"
      >{{ isDraft ? 'Discard' : 'Forget' }}</NButton
    >
  </div>
</template>

<style scoped>
.recent {
  padding: 5px 0;
  border-bottom: var(--rule);
}
.name {
  margin-right: 6px;
  color: var(--accent);
}
</style>
