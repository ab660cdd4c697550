<script setup lang="ts">
import { AudioWaveform, FileArchive, FolderOpen, FolderPlus, Import } from '@lucide/vue'
import { figure5Of, FIGURE_5 } from '../../core/figures/paper-figures'
import { paperPresets, type Preset, presetGroups } from '../../core/study/presets'
import AppButton from '../controls/AppButton.vue'
import { nameOf } from '../form/form-model'
import { useDevices } from '../stores/devices'
import { useFigures } from '../stores/figures'
import { useFiles } from '../stores/files'
import { type Use, useImport } from '../stores/import'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudyActions } from '../stores/study-actions'
import { perform } from '../workbench/commands'
import GalleryCard from './GalleryCard.vue'
import RecentProjects from './RecentProjects.vue'

const [project, actions, navigation, runs] = [useProject(), useStudyActions(), useNavigation(), useRuns()]

async function showFigure5(): Promise<void> {
  const runIds = []
  for (const { draft } of FIGURE_5.presets) runIds.push((await runs.startNew(draft)).runId ?? '')
  await useFigures().add(figure5Of(runIds))
}

async function showDevice(): Promise<void> {
  await actions.add({ name: 'The device', task: { kind: 'capacity' }, input: { maskLength: 12 } })
  navigation.resultTab = 'device'
}

async function showExample(use: Use, name: string, loading: Promise<{ default: string }>): Promise<void> {
  await useFiles().importFiles([new File([(await loading).default], name)])
  useImport().$patch({ use, step: 'set-up', deviceId: undefined })
}

const exampleCards = [
  {
    id: 'example',
    title: 'A measured device',
    description: 'Try it on made-up sweeps of a film',
    onClick: () =>
      showExample('loop', 'Example film.csv', import('../../../resources/example-measurement.csv?raw')),
  },
  {
    id: 'recording',
    title: 'A recording of your own',
    description: 'Score a made-up network on its own input',
    onClick: () =>
      showExample('own-input', 'Example network.csv', import('../../../resources/example-recording.csv?raw')),
  },
  {
    id: 'labels',
    title: 'Labelled data',
    description: 'Tell three made-up gases apart',
    onClick: () =>
      showExample('labels', 'Example gases.csv', import('../../../resources/example-labels.csv?raw')),
  },
]

const cardOf = (preset: Preset) => ({
  id: preset.id,
  title: nameOf(preset.draft),
  description: preset.description,
  onClick: () => runs.startNew(preset.draft),
})
const paperCards = [
  {
    id: 'fig1',
    title: 'The device',
    description: 'Its loop, and its answer to a masked input',
    onClick: showDevice,
  },
  { id: FIGURE_5.id, title: 'Two maps, one figure', description: FIGURE_5.description, onClick: showFigure5 },
  ...paperPresets.map(cardOf),
].sort((a, b) => a.id.localeCompare(b.id))
</script>

<template>
  <section class="screen">
    <header class="row wrap">
      <div class="grow">
        <h1>Hysteresis Lab</h1>
        <p class="quiet">Find out what a hysteretic device can compute.</p>
      </div>
      <template v-if="project.session?.hasDialogs">
        <AppButton :icon="FolderPlus" @click="perform('newProject')">New project…</AppButton>
        <AppButton :icon="FolderOpen" @click="perform('openProject')">Open project…</AppButton>
        <AppButton :icon="FileArchive" @click="perform('openZip')">Open zip…</AppButton>
      </template>
    </header>
    <div class="halves">
      <div class="stack">
        <div>
          <h2>Figures of the paper</h2>
          <p class="quiet">A click runs one at once. It is an ordinary study, so change what you like.</p>
        </div>
        <div class="cards"><GalleryCard v-for="card in paperCards" :key="card.id" v-bind="card" /></div>
      </div>
      <div class="stack">
        <div>
          <h2>Your own device</h2>
          <p class="quiet">From a probe to its own score.</p>
        </div>
        <div class="stack dropping">
          <p>
            Drop measured loops, a time series, labelled data, or your hardware's responses or their folder on
            this window.
          </p>
          <AppButton look="primary" :icon="Import" @click="perform('importStudy')">Choose files…</AppButton>
          <AppButton :icon="FolderOpen" @click="useFiles().chooseFolder()"
            >Choose a folder of files…</AppButton
          >
          <p>No file yet?</p>
          <AppButton :icon="AudioWaveform" @click="useDevices().probeToExport = {}"
            >Start with the probe…</AppButton
          >
        </div>
        <RecentProjects v-if="project.session?.hasDialogs" />
        <h2 class="examples">Examples</h2>
        <GalleryCard v-for="card in exampleCards" :key="card.id" v-bind="card" />
      </div>
    </div>
    <div v-for="{ question, presets } in presetGroups" :key="question" class="stack group">
      <h2>{{ question }}</h2>
      <div class="cards">
        <GalleryCard v-for="preset in presets" :key="preset.id" v-bind="cardOf(preset)" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: minmax(0, 1fr) clamp(220px, 26%, 300px);
  gap: 24px;
  margin: 20px 0 24px;
}
.examples {
  margin-top: 12px;
}
.group + .group {
  margin-top: 24px;
}
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(172px, 1fr));
  gap: 12px;
}
.halves .cards {
  grid-template-columns: repeat(3, minmax(0, 1fr));
}
.dropping {
  gap: 12px;
  margin-bottom: 4px;
  padding: 16px;
  border: 1px dashed var(--accent);
  border-radius: var(--radius);
  background: var(--chosen);
  text-align: center;
}
</style>
