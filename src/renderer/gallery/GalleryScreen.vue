<script setup lang="ts">
import { NButton } from 'naive-ui'
import { presets } from '../../core/presets'
import type { StudyDraft } from '../../core/study/schema'
import { nameOf } from '../form/form-model'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'
import { perform } from '../workbench/commands'
import PresetGlyph from './PresetGlyph.vue'
import RecentProjects from './RecentProjects.vue'

const [project, actions, runs, navigation] = [useProject(), useStudyActions(), useRuns(), useNavigation()]

async function run(draft: StudyDraft): Promise<void> {
  await actions.add(draft)
  await runs.start()
}

async function showDevice(): Promise<void> {
  await actions.add({ name: 'The device', task: { kind: 'capacity' }, input: { maskLength: 12 } })
  navigation.resultTab = 'device'
}
</script>

<template>
  <section class="screen">
    <div class="row wrap">
      <div class="grow">
        <h1>Hysteresis Lab</h1>
        <p class="quiet">Simulate and score reservoir computing with a hysteretic device.</p>
      </div>
      <template v-if="project.session?.hasDialogs">
        <NButton @click="perform('newProject')">New project…</NButton>
        <NButton @click="perform('openProject')">Open project…</NButton>
        <NButton @click="perform('openZip')">Open zip…</NButton>
      </template>
    </div>
    <h2>Figures of the paper</h2>
    <p class="quiet">A click runs one at once. It is an ordinary study, so change what you like.</p>
    <div class="cards">
      <button class="plain card" @click="showDevice">
        <svg viewBox="0 0 40 40" aria-hidden="true" fill="none" stroke-width="2.5">
          <path d="M3 35L28 24V12" stroke="#0072b2" />
          <path d="M37 8L12 19V31" stroke="#d55e00" />
        </svg>
        <span
          ><span class="quiet">fig1</span><strong>The device</strong
          ><span class="quiet">Its loop, and its answer to a masked input</span></span
        >
      </button>
      <button v-for="{ id, description, draft } in presets" :key="id" class="plain card" @click="run(draft)">
        <PresetGlyph :draft="draft" />
        <span
          ><span class="quiet">{{ id }}</span
          ><strong>{{ nameOf(draft) }}</strong
          ><span class="quiet">{{ description }}</span></span
        >
      </button>
    </div>
    <RecentProjects v-if="project.session?.hasDialogs" />
  </section>
</template>

<style scoped>
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(270px, 1fr));
  gap: 10px;
  margin: 10px 0 20px;
}
.card {
  display: flex;
  align-items: flex-start;
  gap: 12px;
  padding: 10px 12px;
  border: var(--rule);
  border-radius: 6px;
}
.card:hover {
  border-color: var(--accent);
  background: var(--panel);
}
.card > span {
  display: grid;
  gap: 1px;
}
strong {
  font-weight: 600;
  line-height: 1.25;
}
svg {
  flex: none;
  width: 48px;
  height: 48px;
  margin-top: 3px;
  border: var(--rule);
  border-radius: 4px;
  background: #ffffff;
}
</style>
