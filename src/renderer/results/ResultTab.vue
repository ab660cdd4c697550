<script setup lang="ts">
import { answersDevicePage } from '../../core/study/ready-studies'
import { useNavigation } from '../stores/navigation'
import { deviceKindOf } from '../../core/devices/registry'
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import type { RunInfo } from '../../core/api'
import { InputError } from '../../core/base'
import ParsedInput from '../controls/ParsedInput.vue'
import FigureBlock from '../figure/FigureBlock.vue'
import { parseNumber } from '../form/number-text'
import { useFiles } from '../stores/files'
import { useRuns } from '../stores/runs'

const props = defineProps<{ run: RunInfo }>()
const emit = defineEmits<{ open: [point: number] }>()
const [runs, files] = [useRuns(), useFiles()]
const masks = ref<unknown>(2 * props.run.study.realisations)

async function extend(): Promise<void> {
  if (typeof masks.value !== 'number')
    throw new InputError('Give the number of masks that the run should have in all.')
  await runs.extend(props.run.id, masks.value)
}
</script>

<template>
  <div v-if="answersDevicePage(run.study)">
    <NButton size="small" @click="useNavigation().showDevicePage(run.id)"
      >What this device can compute</NButton
    >
  </div>
  <FigureBlock
    :source="{ kind: 'run', runId: run.id }"
    hint="Click a point or a cell to open it."
    @open="emit('open', $event)"
  />
  <div class="row wrap">
    <NButton size="small" @click="files.save('exportCsv', { runId: run.id })">Export CSV</NButton>
    <NButton size="small" @click="files.save('exportCsv', { runId: run.id, table: 'per-mask' })"
      >Export CSV per mask</NButton
    >
    <span class="grow" />
    <form
      v-if="run.state === 'finished' && !deviceKindOf(run.study.device).recording"
      class="row"
      @submit.prevent="extend"
    >
      <NButton size="small" attr-type="submit">Add masks, up to</NButton>
      <ParsedInput
        label="Masks in all"
        :value="masks"
        :parse="parseNumber"
        style="width: 76px"
        @edit="masks = $event"
      />
    </form>
  </div>
</template>
