<script setup lang="ts">
import { Download, FileText, Import, Play, Plus, Trash2 } from '@lucide/vue'
import { computed, nextTick, shallowReactive, useTemplateRef, watch } from 'vue'
import type { RecordingView } from '../../core/api'
import { applicable, unlessRefused } from '../../core/base'
import { pageOf } from '../../core/figures/document'
import { settingsFor } from '../../core/figures/sources'
import { planProbe } from '../../core/laboratory/probe'
import { filesOf, isOutdated } from '../../core/laboratory/records'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import StepList from '../controls/StepList.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { useLatest } from '../host/latest'
import RunWarnings from '../results/RunWarnings.vue'
import { useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { fileNameOf, useImport } from '../stores/import'
import { useProject } from '../stores/project'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import { perform } from '../workbench/commands'
import { worded } from '../workbench/wording'
import AnswerTable from './AnswerTable.vue'
import ComparisonView from './ComparisonView.vue'
import DriveTable from './DriveTable.vue'

const REFRESH_PAUSE_MS = 1500

/** A run stands for a model that belongs to no device of the project. */
const props = defineProps<{ subject: { deviceId: string } | { runId: string } }>()
const [project, devices, studies, runs, files] = [
  useProject(),
  useDevices(),
  useStudies(),
  useRuns(),
  useFiles(),
]
const device = computed(() =>
  'deviceId' in props.subject ? devices.find(props.subject.deviceId) : undefined,
)
const measured = computed(() => filesOf(device.value?.measurements))
const hasModel = computed(() => !device.value || measured.value.length > 0)
const { value: page, error } = useLatest('devicePage', () => (hasModel.value ? props.subject : undefined), {
  refresh: () => [measured.value, project.queued.map(({ id }) => project.progress[id]?.done)],
  pauseMs: () => (project.queued.length > 0 ? REFRESH_PAUSE_MS : 0),
})
const name = computed(() => device.value?.name ?? page.value?.name ?? '')
const probeFacts = computed(() =>
  unlessRefused(() => device.value?.probe && planProbe(device.value.probe).facts),
)
const fitPage = computed(() => {
  const source = page.value && { kind: 'fit' as const, draft: page.value.draft }
  return source && pageOf({ source, settings: settingsFor(source, {}) })
})
const drives = computed(() =>
  devices.drives.filter(({ deviceId }) => device.value && deviceId === device.value.id),
)
/** The newest run of each, the newest first. */
const recordings = computed(() =>
  studies.list
    .flatMap(({ id, driveId }) => {
      const run =
        drives.value.some((drive) => drive.id === driveId) && runs.all.find(({ studyId }) => studyId === id)
      return run ? { run, driveId } : []
    })
    .reverse(),
)
const comparisons = shallowReactive(new Map<string, RecordingView | undefined>())
const disagreements = computed(() =>
  recordings.value.flatMap(({ run }) => {
    const { outcome, verdict, isOutdated: isOld } = comparisons.get(run.id) ?? {}
    return outcome === 'disagrees' && !isOld ? `${run.study.name}: ${verdict}` : []
  }),
)

const steps = computed(() => {
  const present = drives.value.filter(({ fittedTo }) => !isOutdated(fittedTo, device.value))
  const isPredicted = page.value?.answers.some(
    ({ isComplete, remark }) => isComplete && remark !== 'outdated',
  )
  return [
    { title: 'Measure', isDone: hasModel.value },
    { title: 'Model', isDone: page.value !== undefined },
    { title: 'Predict', isDone: Boolean(isPredicted) || present.length > 0 },
    { title: 'Play', isDone: present.length > 0 },
    {
      title: 'Compare',
      isDone: recordings.value.some(({ driveId }) => present.some(({ id }) => id === driveId)),
    },
  ]
})
const current = computed(() => {
  const next = steps.value.findIndex(({ isDone }) => !isDone)
  return next < 0 ? steps.value.length - 1 : next
})
const body = useTemplateRef<HTMLElement>('body')
const goTo = (step: number) => body.value?.children[step]?.scrollIntoView()
// The page opens where the user is. A step that is still empty opens with the one before it, which leads to it.
watch(
  () => page.value && JSON.stringify([measured.value, drives.value.length]),
  async (isLoaded) => {
    await nextTick()
    const isEmpty = current.value > 2 && !steps.value[current.value].isDone
    if (isLoaded) goTo(current.value - Number(isEmpty))
  },
)

const exportProbe = () => (devices.probeToExport = { device: device.value, range: page.value?.driveRange })

async function rename({ target }: Event): Promise<void> {
  const field = target as HTMLInputElement
  field.value = (await devices.save({ deviceId: device.value?.id, name: field.value })).name
}
</script>

<template>
  <div class="pane page">
    <header class="stack">
      <div class="row">
        <h1 class="grow">
          <input
            v-if="device"
            type="text"
            aria-label="Device name"
            maxlength="200"
            :value="name"
            @change="rename"
          />
          <template v-else>{{ name }}</template>
        </h1>
        <StepList v-slot="{ title, place }" label="Steps of the device" :steps="steps" :current="current"
          ><button class="plain" @click="goTo(place)">{{ title }}</button></StepList
        >
        <AppButton
          class="report"
          :icon="FileText"
          :disabled="!page"
          @click="files.save('exportDevicePage', subject)"
          >Export report</AppButton
        >
        <AppButton
          v-if="device"
          look="bare"
          :icon="Trash2"
          label="Delete the device"
          @click="devices.setDeleted(device, true)"
        />
      </div>
      <AppNote
        v-if="disagreements.length > 0 || page?.verdict"
        class="lead"
        tone="error"
        :messages="applicable([...disagreements, page?.verdict])"
        data-testid="verdict"
      />
    </header>
    <div ref="body" class="body" tabindex="0">
      <section aria-label="Measure" class="stack">
        <div class="row">
          <h2 class="grow">Measure</h2>
          <AppButton v-if="device" :icon="Download" @click="exportProbe">Export the probe…</AppButton>
          <AppButton
            v-if="device"
            :look="hasModel ? undefined : 'primary'"
            :icon="Plus"
            @click="files.measure(device)"
            >Add measurements…</AppButton
          >
        </div>
        <p v-if="!hasModel">
          Play the probe once, and record the time, the drive and the response in one file. Then drop that
          file on this window.
        </p>
        <p v-else-if="!device" class="quiet">This model belongs to no device of the project.</p>
        <p v-if="probeFacts" class="quiet">The probe that was exported last: {{ probeFacts.join(' ') }}</p>
        <div class="row wrap files">
          <span v-for="file in measured" :key="file" class="row"><FileText />{{ fileNameOf(file) }}</span>
        </div>
        <AppNote
          v-if="page?.guess"
          tone="warning"
          :messages="[`${page.guess} To settle them, measure the probe.`]"
        />
      </section>

      <section aria-label="Model" class="stack">
        <h2>Model</h2>
        <p v-if="!hasModel" class="quiet">
          A model is fitted to the measurements, and tested on a part that it has not seen.
        </p>
        <p v-else-if="!page" class="quiet" role="status" :aria-busy="!error">
          {{ error ? worded(error) : 'Fitting the device…' }}
        </p>
        <template v-else>
          <p>{{ worded(page.statements.join(' ')) }}</p>
          <AppNote
            v-if="page.doubts.length > 0"
            tone="warning"
            :messages="page.doubts"
            data-testid="doubts"
          />
          <FigureBlock v-if="fitPage && page.hasFit" class="figure" :page="fitPage" :title="`${name} fit`" />
        </template>
      </section>

      <section aria-label="Predict" class="stack">
        <div class="row">
          <h2 class="grow">Predict: what this device can compute</h2>
          <AppButton
            v-if="device && page"
            :look="page.outdated || page.answers.length === 0 ? 'primary' : undefined"
            :icon="Play"
            @click="useImport().refit(device)"
            >{{ page.answers.length > 0 ? 'Predict again…' : 'Predict…' }}</AppButton
          >
        </div>
        <p v-if="!page?.answers.length" class="quiet">
          The model is scored on each task, at the drive that suits it best.
        </p>
        <template v-else>
          <AppNote v-if="page.outdated" tone="warning" :messages="[page.outdated]" data-testid="outdated" />
          <AppNote
            v-if="page.unsettled"
            tone="warning"
            :messages="[page.unsettled]"
            data-testid="unsettled"
          />
          <AnswerTable :page="page" />
          <AppNote
            v-if="page.warnings.length > 0"
            tone="warning"
            :messages="page.warnings"
            data-testid="warnings"
          />
          <p class="quiet">{{ page.method }}</p>
        </template>
      </section>

      <section aria-label="Play" class="stack">
        <h2>Play</h2>
        <DriveTable v-if="drives.length > 0" :drives="drives" :device="device" />
        <p v-else class="quiet">“Use this drive” writes a task's best drive for your signal generator.</p>
      </section>

      <section aria-label="Compare" class="stack">
        <div class="row">
          <h2 class="grow">Compare</h2>
          <AppButton
            v-if="drives.length > 0"
            :look="steps[4].isDone ? undefined : 'primary'"
            :icon="Import"
            @click="perform('importStudy')"
            >Add a recording…</AppButton
          >
        </div>
        <p v-if="recordings.length === 0" class="quiet">
          Play a drive, and record the response, with the drive on a second channel. Drop that file on this
          window, and it finds its drive.
        </p>
        <article v-for="{ run } in recordings" :key="run.id" class="stack">
          <h3><a href="#" @click.prevent="runs.open(run.id)">{{ run.study.name }}</a></h3>
          <p v-if="run.state !== 'finished'" class="quiet" role="status">Its run is {{ run.state }}.</p>
          <ComparisonView :run="run" shows-waveform @load="comparisons.set(run.id, $event)"
            ><RunWarnings :run="run"
          /></ComparisonView>
        </article>
      </section>
    </div>
  </div>
</template>

<style scoped>
.page {
  min-height: 0;
}
header {
  padding: 8px 16px;
  border-bottom: var(--rule);
}
h1,
h1 input[type] {
  font-size: 17px;
  font-weight: 650;
}
h1 input[type]:not(:hover, :focus) {
  border-color: transparent;
  background: none;
}
h2 {
  font-size: 15px;
}
h3 {
  margin: 0;
  font-size: 13px;
}
.report {
  margin-left: 12px;
}
.lead {
  max-height: 25vh;
  overflow-y: auto;
}
.body {
  padding: 0 24px;
}
section {
  padding: 12px 0 16px;
}
section + section {
  border-top: var(--rule);
}
/* So that any step can scroll to the top. */
section:last-child {
  min-height: 100%;
}
.files {
  column-gap: 20px;
}
.files:empty {
  display: none;
}
/* The figure takes its room before it is drawn, so that the steps below it hold still. */
.figure {
  min-height: 380px;
}
</style>
