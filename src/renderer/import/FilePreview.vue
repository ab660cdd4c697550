<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import { computed, onScopeDispose, watch } from 'vue'
import { holdsNumbers } from '../../core/data/column-kinds'
import { importSettingsSchema } from '../../core/data/import-settings'
import TabBar from '../controls/TabBar.vue'
import { call } from '../host/client'
import { useLatest } from '../host/latest'
import { signalNames, tableOf, useImport } from '../stores/import'
import { useNavigation } from '../stores/navigation'
import ColumnTable from './ColumnTable.vue'
import ImportFields from './ImportFields.vue'
import LoopUse from './LoopUse.vue'
import ResponsesUse from './ResponsesUse.vue'
import SeriesUse from './SeriesUse.vue'

const [store, navigation] = [useImport(), useNavigation()]
const uses = { loop: 'A measured loop', series: 'A time series', responses: 'Hardware responses' }
const parsed = computed(() => importSettingsSchema.safeParse(store.settings))
const {
  value: preview,
  error,
  isBusy,
} = useLatest('previewData', () => parsed.value.data && { file: store.file, settings: parsed.value.data })
const table = computed(() => tableOf(preview.value))
const columns = computed(() => (table.value?.columns ?? []).filter(holdsNumbers).map(({ name }) => name))
const signals = computed(() => signalNames(table.value))
const notes = computed(() => [...(preview.value?.inspection.notes ?? []), ...(table.value?.notes ?? [])])
const name = computed(() => store.file.split('/').at(-1) ?? '')

const stopper = new AbortController()
onScopeDispose(() => stopper.abort())

// A file that holds a loop is most likely meant as one.
watch(table, async (found) => {
  if (!found || store.use || store.revised) return
  const device = { kind: 'measured', model: 'auto', ...store.source(), moreFiles: store.moreFiles }
  const fit = await call('fitDevice', { device }, stopper.signal).catch(() => undefined)
  if (!stopper.signal.aborted) store.use ??= fit || store.moreFiles.length > 0 ? 'loop' : 'series'
})
</script>

<template>
  <div class="columns">
    <section aria-label="Import settings" class="settings">
      <h1>{{ name }}</h1>
      <p class="quiet">Every guess can be overruled. The file and these settings stay with the project.</p>
      <ImportFields :preview="preview" :issues="parsed.error?.issues" />
      <NButton v-if="!store.revised" size="small" style="margin-top: 12px" @click="navigation.show('gallery')"
        >Cancel the import</NButton
      >
    </section>
    <section aria-label="Preview" class="screen stack" :aria-busy="isBusy">
      <NAlert v-if="error" type="error" :show-icon="false">{{ error }}</NAlert>
      <p v-else-if="!preview || !table" class="empty" role="status">
        {{ parsed.error ? 'Mend the setting that is marked on the left.' : 'Reading the file…' }}
      </p>
      <template v-else>
        <ColumnTable :table="table" :outlines="preview.outlines" />
        <p v-for="note in notes" :key="note" class="quiet">{{ note }}</p>
        <p v-if="preview.inspection.table === null && store.use !== 'loop'" class="empty">
          Choose a table on the left.
        </p>
        <template v-else>
          <TabBar
            v-if="!store.revised && store.use"
            v-model="store.use"
            label="What the file is"
            :tabs="uses"
          />
          <p v-if="store.use !== 'loop' && store.moreFiles.length > 0" class="caution">
            Only a measured loop takes several files, so this uses the first alone.
          </p>
          <LoopUse v-if="store.use === 'loop'" :key="`loop ${columns}`" :name="name" :columns="columns" />
          <SeriesUse
            v-else-if="store.use === 'series'"
            :key="`series ${columns}`"
            :signals="signals"
            :name="name"
            :columns="columns"
          />
          <ResponsesUse
            v-else-if="store.use === 'responses'"
            :key="`responses ${columns}`"
            :signals="signals"
            :name="name"
            :columns="columns"
          />
          <div v-else-if="store.revised" class="row">
            <NButton type="primary" @click="store.apply({ ...store.revised.values, ...store.source() })"
              >Apply to the study</NButton
            >
            <NButton @click="navigation.show('study')">Cancel</NButton>
          </div>
          <p v-else class="quiet" role="status">Looking for a loop…</p>
        </template>
      </template>
    </section>
  </div>
</template>

<style scoped>
.columns {
  flex: 1;
  display: flex;
  min-height: 0;
}
.settings {
  flex: none;
  width: 268px;
  padding: 14px;
  border-right: var(--rule);
  overflow-y: auto;
}
.settings :deep(.setting) {
  grid-template-columns: 86px minmax(0, 1fr);
}
h1 {
  font-size: 16px;
  overflow-wrap: anywhere;
}
.screen {
  padding: 14px 16px;
}
.screen > p {
  margin-block: 0;
}
</style>
