<script setup lang="ts">
import { NButton, NDropdown, type DropdownOption } from 'naive-ui'
import { presets } from '../../core/presets'
import { textOf } from '../form/number-text'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'
import ProjectButtons from './ProjectButtons.vue'

const project = useProject()
const studies = useStudies()
const presetOptions = presets.map(({ id, description }, key): DropdownOption => ({
  key,
  label: `${id}: ${description}`,
}))
const addPreset = (index: number) => studies.add(presets[index].draft)
</script>

<template>
  <aside>
    <h2 class="clipped" :title="project.view?.folder">{{ project.view?.name }}</h2>
    <NButton size="small" @click="studies.add({ task: { kind: 'capacity' } })">New study</NButton>
    <NDropdown trigger="click" placement="bottom-start" :options="presetOptions" @select="addPreset">
      <NButton size="small">From a preset…</NButton>
    </NDropdown>
    <nav aria-label="Studies">
      <NButton
        v-for="{ id, draft, isRefused } in studies.list"
        :key="id"
        block
        :type="id === studies.selected?.id ? 'primary' : 'default'"
        :secondary="id === studies.selected?.id"
        :quaternary="id !== studies.selected?.id"
        :aria-current="id === studies.selected?.id"
        @click="studies.select(id)"
      >
        <span class="entry">
          {{ textOf(draft.name) || 'Untitled study' }}
          <span v-if="isRefused" class="problem">(not saved)</span>
        </span>
      </NButton>
    </nav>
    <ProjectButtons v-if="project.hasDialogs" />
  </aside>
</template>

<style scoped>
aside {
  flex: none;
  display: flex;
  flex-direction: column;
  gap: 6px;
  width: 164px;
  padding: 12px 10px;
  border-right: var(--rule);
  background: #f6f7f9;
}
h2 {
  margin: 0 0 4px;
  font-size: 16px;
}
nav {
  flex: 1;
  margin-top: 6px;
  overflow-y: auto;
}
nav button {
  justify-content: flex-start;
  height: auto;
  padding: 8px;
}
.entry {
  line-height: 1.3;
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
