<script setup lang="ts">
import { NButton } from 'naive-ui'
import { furtherPresets, paperPresets } from '../../core/study/presets'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useStudyActions } from '../stores/study-actions'
import { perform } from '../workbench/commands'
import PresetCard from './PresetCard.vue'
import RecentProjects from './RecentProjects.vue'

const [project, actions, navigation] = [useProject(), useStudyActions(), useNavigation()]

async function showExample(): Promise<void> {
  const { default: text } = await import('../../../resources/example-measurement.csv?raw')
  await useFiles().importFiles([new File([text], 'Example film.csv')])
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
      <PresetCard v-for="preset in paperPresets" :key="preset.id" :preset="preset" />
    </div>
    <h2>Your own device or data</h2>
    <p class="quiet">
      Drop a measured loop, a time series or your hardware's responses on this window, or
      <a href="#" @click.prevent="perform('importStudy')">choose a file</a>.
    </p>
    <div class="cards">
      <button class="plain card" @click="showExample">
        <svg viewBox="0 0 40 40" aria-hidden="true" fill="none" stroke-width="2.5">
          <path d="M3 35C30 35 22 5 37 5C10 5 18 35 3 35" stroke="#0072b2" />
          <path d="M15 24C22 23 23 19 25 15C19 16 17 20 15 24" stroke="#d55e00" stroke-width="1.5" />
        </svg>
        <span
          ><span class="quiet">example</span><strong>A measured device</strong
          ><span class="quiet">From made-up sweeps of a film to what it can compute</span></span
        >
      </button>
    </div>
    <RecentProjects v-if="project.session?.hasDialogs" />
    <h2>Beyond the paper</h2>
    <div class="cards"><PresetCard v-for="preset in furtherPresets" :key="preset.id" :preset="preset" /></div>
  </section>
</template>

<style>
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(270px, 1fr));
  gap: 10px;
  margin: 10px 0 20px;
}
.cards .card {
  display: flex;
  align-items: flex-start;
  gap: 12px;
  padding: 10px 12px;
  border: var(--rule);
  border-radius: 6px;
}
.cards .card:hover {
  border-color: var(--accent);
  background: var(--panel);
}
.card > span {
  display: grid;
  gap: 1px;
}
.card strong {
  font-weight: 600;
  line-height: 1.25;
}
.card svg {
  flex: none;
  width: 48px;
  height: 48px;
  margin-top: 3px;
  border: var(--rule);
  border-radius: 4px;
  background: #ffffff;
}
</style>
