<script setup lang="ts">
import { ArrowRight } from '@lucide/vue'
import { computed, ref } from 'vue'
import { valueAt, withValue } from '../../core/base'
import { dataSections, sharesTable } from '../../core/data/file-settings'
import { deviceRegistry } from '../../core/devices/registry'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import { useLatest } from '../host/latest'
import { tableOf, useImport } from '../stores/import'
import ColumnTable from './ColumnTable.vue'
import FileChips from './FileChips.vue'
import ImportFields from './ImportFields.vue'
import RawText from './RawText.vue'
import StepFrame from './StepFrame.vue'

defineProps<{ isRead: boolean }>()
const store = useImport()
const picked = ref(store.file)
const file = computed({
  get: () => (store.moreFiles.includes(picked.value) ? picked.value : store.file),
  set: (name) => (picked.value = name),
})
const {
  value: preview,
  error,
  isBusy,
} = useLatest('previewData', () => store.parsed.data && { file: file.value, settings: store.parsed.data })
const table = computed(() => tableOf(preview.value))
const notes = computed(() => [...(preview.value?.inspection.notes ?? []), ...(table.value?.notes ?? [])])

const applySettings = () =>
  store.apply((draft, section) => {
    const revised = withValue(draft, section, {
      ...store.revised?.values,
      evidence: undefined,
      ...store.source(),
    })
    if (!sharesTable(draft) || !deviceRegistry.named(valueAt(draft, 'device.kind')).recording) return revised
    // Input and responses stay in step only if their file is read alike for both.
    return dataSections.reduce((at, own) => withValue(at, `${own}.import`, store.source().import), revised)
  })
</script>

<template>
  <StepFrame :aria-busy="isBusy">
    <template #settings>
      <FileChips v-model="file" />
      <p class="quiet">Every guess can be overruled. The file and these settings stay with the project.</p>
      <ImportFields :preview="preview" :issues="store.parsed.error?.issues" />
    </template>
    <AppNote v-if="error" tone="error" :messages="[error]" />
    <p v-else-if="!preview || !table" class="quiet" role="status">
      {{ store.parsed.error ? 'Mend the setting that is marked on the left.' : 'Reading the file…' }}
    </p>
    <template v-else>
      <AppNote v-if="notes.length > 0" tone="info" :messages="notes" />
      <ColumnTable :table="table" :outlines="preview.outlines" />
    </template>
    <RawText :key="file" :file="file" :encoding="store.parsed.data?.encoding" :table="table" />
    <template #status
      ><span v-if="preview && !preview.inspection.table && !isRead" class="quiet"
        >Choose a table on the left.</span
      ></template
    >
    <template #next>
      <AppButton v-if="store.steps.length === 1" look="primary" :disabled="!isRead" @click="applySettings"
        >Apply to the study</AppButton
      >
      <AppButton v-else look="primary" :disabled="!isRead" @click="store.move(1)"
        >Next<ArrowRight
      /></AppButton>
    </template>
  </StepFrame>
</template>
