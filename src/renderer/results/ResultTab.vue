<script setup lang="ts">
import { Cpu, Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../core/api'
import { InputError } from '../../core/base'
import { deviceKindOf } from '../../core/devices/registry'
import type { FigurePage } from '../../core/figures/document'
import type { Hint } from '../../core/figures/figure'
import { answersDevicePage } from '../../core/study/ready-studies'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import SlicePickers from '../figure/form/SlicePickers.vue'
import { createSettingsEditor } from '../figure/settings-editor'
import { parseWholeNumber } from '../form/number-text'
import ComparisonView from '../laboratory/ComparisonView.vue'
import { useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import { useStudyFigure } from '../stores/study-figure'

const props = defineProps<{ run: RunInfo; page: FigurePage }>()
const emit = defineEmits<{ open: [clicked: Hint] }>()
const [runs, files, figure] = [useRuns(), useFiles(), useStudyFigure()]
const [studies, devices] = [useStudies(), useDevices()]
const device = computed(() => devices.find(studies.selected?.deviceId))
const hasPage = computed(() => device.value !== undefined || answersDevicePage(props.run.study))
const editor = createSettingsEditor(() => figure.settings, figure.write)
const masks = ref<unknown>(2 * props.run.study.realisations)
const canAddMasks = computed(() => {
  const { state, study } = props.run
  return (
    state === 'finished' &&
    !deviceKindOf(study.device).recording &&
    study.sweep.every(({ parameter }) => parameter !== 'realisations')
  )
})
const tables = [
  { label: 'Summary', act: () => files.save('exportCsv', { runId: props.run.id }) },
  {
    label: 'Summary, with its study',
    act: () => files.save('exportCsv', { runId: props.run.id, withStudy: true }),
  },
  {
    label: 'Scores of each mask',
    act: () => files.save('exportCsv', { runId: props.run.id, table: 'per-mask' }),
  },
]

async function extend(): Promise<void> {
  if (typeof masks.value !== 'number')
    throw new InputError('Give the number of masks that the run should have in all.')
  await runs.extend(props.run.id, masks.value)
}
</script>

<template>
  <AppNote
    v-if="devices.predates(run.study, studies.selected ?? {})"
    tone="warning"
    :messages="['This prediction is outdated: the measurements of its device have changed since.']"
  />
  <ComparisonView v-if="studies.selected?.driveId" :run="run" :shows-waveform="!device" />
  <FigureBlock
    v-slot="{ view }"
    :page="page"
    :more-tables="tables"
    opens-points
    @open="emit('open', $event)"
    @draw="figure.choices = $event?.panels[0]"
  >
    <SlicePickers
      :layout="view?.layout"
      @pick="(parameter, value) => editor.set(['slices', parameter], value)"
    />
  </FigureBlock>
  <div v-if="canAddMasks || hasPage" class="row wrap">
    <AppButton v-if="hasPage" :icon="Cpu" @click="useNavigation().showDevice(device?.id, run.id)"
      >What this device can compute</AppButton
    >
    <span class="grow" />
    <form v-if="canAddMasks" class="row" @submit.prevent="extend">
      <AppButton type="submit" :icon="Plus">Add masks, up to</AppButton>
      <ParsedInput
        label="Masks in all"
        :value="masks"
        :parse="parseWholeNumber"
        style="width: 76px"
        @edit="masks = $event"
      />
    </form>
  </div>
</template>
