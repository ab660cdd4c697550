<script setup lang="ts">
import { FilePen, Folder, Trash2, X } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../controls/AppButton.vue'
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
  <div v-else class="list">
    <div v-for="{ id, name, folder, isDraft, openedAt } in recent" :key="id" class="row">
      <button
        class="plain entry grow"
        :title="`${isDraft ? '' : `${folder}, `}${timeText(openedAt)}`"
        @click="choose('openRecent', id)"
      >
        <component :is="isDraft ? FilePen : Folder" />
        <span class="grow"
          ><span class="clipped">{{ name }}</span>
          <span class="quiet clipped">{{ isDraft ? 'Unsaved draft' : timeText(openedAt) }}</span></span
        >
      </button>
      <AppButton
        look="bare"
        :icon="isDraft ? Trash2 : X"
        :label="`${isDraft ? 'Discard' : 'Forget'} ${name}`"
        @click="choose('forgetRecent', id)"
      />
    </div>
  </div>
</template>

<style scoped>
h2 {
  margin-top: 12px;
}
.list {
  max-height: 300px;
  margin-left: -8px;
  overflow-y: auto;
}
.row {
  gap: 0;
}
.clipped {
  display: block;
}
</style>
