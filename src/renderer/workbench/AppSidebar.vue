<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import type { Preferences } from '../../core/api'
import SelectBox from '../controls/SelectBox.vue'
import { nameOf } from '../form/form-model'
import { useNavigation, type Screen } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'
import { useStudyActions } from '../stores/study-actions'
import { perform } from './commands'

const project = useProject()
const studies = useStudies()
const actions = useStudyActions()
const navigation = useNavigation()
const places = computed((): [Screen, string][] => [
  ['gallery', 'Gallery'],
  ['playground', 'Playground'],
  ['replication', 'Replication'],
  ['queue', project.queued.length > 0 ? `Run queue (${project.queued.length})` : 'Run queue'],
  ['manual', 'Manual'],
])
const themes: { value: Preferences['theme']; label: string }[] = [
  { value: 'system', label: 'System theme' },
  { value: 'light', label: 'Light theme' },
  { value: 'dark', label: 'Dark theme' },
]
const isShown = (id: string) => navigation.screen === 'study' && id === studies.selected?.id
const isRunning = (id: string) => project.queued.some(({ studyId }) => studyId === id)
</script>

<template>
  <aside class="stack">
    <nav aria-label="Screens">
      <button
        v-for="[screen, label] in places"
        :key="screen"
        class="plain entry"
        :aria-current="navigation.screen === screen"
        @click="navigation.show(screen)"
      >
        {{ label }}
      </button>
    </nav>
    <div class="row project">
      <h2 class="clipped grow" :title="project.view?.folder">{{ project.view?.name ?? 'No project' }}</h2>
      <NButton v-if="project.view?.isDraft" size="tiny" type="primary" @click="perform('saveProject')"
        >Save…</NButton
      >
    </div>
    <p v-if="project.view?.isDraft" class="quiet">A draft, kept until you save it.</p>
    <nav aria-label="Studies" class="studies">
      <button
        v-for="{ id, draft, isRefused } in studies.list"
        :key="id"
        class="plain entry"
        :aria-current="isShown(id)"
        @click="actions.open(id)"
      >
        {{ nameOf(draft) }}
        <span v-if="isRefused" class="problem">(not saved)</span>
        <span v-else-if="isRunning(id)" class="quiet">(in the queue)</span>
      </button>
      <details v-if="studies.deleted.length > 0">
        <summary class="quiet entry">Deleted ({{ studies.deleted.length }})</summary>
        <button
          v-for="{ id, draft } in studies.deleted"
          :key="id"
          class="plain entry quiet"
          @click="actions.restore(id)"
        >
          Bring back {{ nameOf(draft) }}
        </button>
      </details>
    </nav>
    <NButton size="small" @click="perform('newStudy')">New study</NButton>
    <NButton size="small" @click="perform('importStudy')">Import…</NButton>
    <NButton v-if="project.view" size="small" @click="perform('exportProject')">Export as zip…</NButton>
    <SelectBox
      label="Theme"
      :value="project.session?.preferences.theme"
      :options="themes"
      @pick="project.prefer({ theme: $event })"
    />
  </aside>
</template>

<style scoped>
aside {
  flex: none;
  gap: 6px;
  width: 180px;
  padding: 10px;
  border-right: var(--rule);
  background: var(--panel);
}
.project {
  padding: 10px 0 0 8px;
  border-top: var(--rule);
}
h2 {
  margin: 0;
}
p {
  margin: -4px 8px 0;
}
.studies {
  flex: 1 1 0;
  margin: 0 -3px;
  padding: 3px;
  overflow-y: auto;
}
.entry {
  width: 100%;
  padding: 5px 8px;
  border-radius: 4px;
  line-height: 1.3;
  overflow-wrap: anywhere;
}
.entry:hover,
.entry[aria-current='true'] {
  background: var(--chosen);
}
.entry[aria-current='true'] {
  color: var(--accent);
}
</style>
