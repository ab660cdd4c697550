<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { type FigureSource, MOST_OVERLAID, overlayOf } from '../../../core/figures/sources'
import AppButton from '../../controls/AppButton.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { useRunOptions } from '../run-options'

const props = defineProps<{ runIds: string[] }>()
const emit = defineEmits<{ choose: [source: FigureSource] }>()
const { options, labelOf } = useRunOptions()
const unused = computed(() => options.value.filter(({ value }) => !props.runIds.includes(value)))

function choose(runIds: string[]): void {
  emit('choose', runIds.length === 1 ? { kind: 'run', runId: runIds[0] } : overlayOf(runIds))
}
</script>

<template>
  <div v-for="(runId, r) in runIds" :key="r" class="row">
    <SelectBox
      class="grow"
      :label="`Run ${r + 1} of the panel`"
      :value="runId"
      :options="[{ value: runId, label: labelOf(runId) }, ...unused]"
      @pick="choose(runIds.map((old) => (old === runId ? $event : old)))"
    />
    <AppButton
      v-if="runIds.length > 1"
      look="bare"
      :icon="X"
      :label="`Leave out ${labelOf(runId)}`"
      @click="choose(runIds.filter((other) => other !== runId))"
    />
  </div>
  <SelectBox
    v-if="unused.length > 0 && runIds.length < MOST_OVERLAID"
    label="Overlay a run"
    placeholder="Overlay another run…"
    :options="unused"
    @pick="choose([...runIds, $event])"
  />
</template>
