<script setup lang="ts">
import {
  BookOpen,
  ClipboardCheck,
  FileArchive,
  FileInput,
  Import,
  Info,
  LayoutGrid,
  ListOrdered,
  SlidersHorizontal,
} from '@lucide/vue'
import { type Component, computed } from 'vue'
import type { Preferences } from '../../core/api'
import AppButton from '../controls/AppButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import { fileNameOf, useImport } from '../stores/import'
import { type Screen, useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import ProjectList from './ProjectList.vue'
import { perform } from './commands'

const [project, navigation, importing] = [useProject(), useNavigation(), useImport()]
const places = computed((): [Screen, string, Component][] => [
  ['gallery', 'Gallery', LayoutGrid],
  ['playground', 'Playground', SlidersHorizontal],
  ['replication', 'Replication', ClipboardCheck],
  ['queue', project.queued.length > 0 ? `Run queue (${project.queued.length})` : 'Run queue', ListOrdered],
  ['manual', 'Manual', BookOpen],
  ...(importing.file
    ? [['import', `Import of ${fileNameOf(importing.file)}`, FileInput] as [Screen, string, Component]]
    : []),
])
const themes: { value: Preferences['theme']; label: string }[] = [
  { value: 'system', label: 'System theme' },
  { value: 'light', label: 'Light theme' },
  { value: 'dark', label: 'Dark theme' },
]
</script>

<template>
  <aside>
    <nav aria-label="Screens">
      <button
        v-for="[screen, label, icon] in places"
        :key="screen"
        class="plain entry"
        :aria-current="navigation.screen === screen"
        @click="navigation.show(screen)"
      >
        <component :is="icon" /><span class="clipped">{{ label }}</span>
      </button>
    </nav>
    <div class="row project">
      <h2 class="clipped grow" :title="project.view?.folder">{{ project.view?.name ?? 'No project' }}</h2>
      <AppButton v-if="project.view?.isDraft" class="save" @click="perform('saveProject')">Save…</AppButton>
      <AppButton
        v-if="project.view"
        look="bare"
        :icon="FileArchive"
        label="Export as zip…"
        @click="perform('exportProject')"
      />
    </div>
    <ProjectList />
    <div class="stack foot">
      <AppButton :icon="Import" @click="perform('importStudy')">Import…</AppButton>
      <div class="row">
        <SelectBox
          class="grow"
          label="Theme"
          :value="project.session?.preferences.theme"
          :options="themes"
          @pick="project.prefer({ theme: $event })"
        />
        <AppButton :icon="Info" label="About" @click="perform('showAbout')" />
      </div>
    </div>
  </aside>
</template>

<style scoped>
aside {
  flex: none;
  display: flex;
  flex-direction: column;
  width: clamp(208px, 17vw, 248px);
  border-right: var(--rule);
  background: var(--panel);
}
nav,
.foot {
  padding: 8px;
}
.project {
  gap: 4px;
  min-height: 35px;
  padding: 8px 8px 0 16px;
}
.project,
.foot {
  border-top: var(--rule);
}
.project .save {
  height: 26px;
  color: var(--accent);
}
</style>
