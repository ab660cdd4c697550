<script setup lang="ts">
import { Eye, FolderOpen, X } from '@lucide/vue'
import { computed } from 'vue'
import { limits, unlessRefused, valueAt, withValue, withValues } from '../../core/base'
import { holdsNumbers, holdsText } from '../../core/data/column-kinds'
import { type DataSection, sharesTable } from '../../core/data/file-settings'
import { importSettingsSchema } from '../../core/data/import-settings'
import { expandPatterns } from '../../core/data/patterns'
import { FITTED_KEYS } from '../../core/devices/measured-settings'
import { withoutFilledIn } from '../../core/study/fitted-studies'
import { suggestLabelling } from '../../core/study/labelled-study'
import { fieldsOf } from '../../core/study/labels'
import { taskRegistry } from '../../core/tasks/registry'
import AppButton from '../controls/AppButton.vue'
import ColumnList from '../controls/ColumnList.vue'
import FileInput from '../controls/FileInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { call, copyIntoProject } from '../host/client'
import { useLatest } from '../host/latest'
import { useFiles } from '../stores/files'
import { fileNameOf, signalNames, tableOf, useImport } from '../stores/import'
import { useStudies } from '../stores/studies'
import type { FieldModel } from './form-model'
import { textOf } from './number-text'

/** What belongs to one file, and would mislead with another. */
const OF_THE_FILE = [
  'import',
  'moreFiles',
  'stepFiles',
  'driveScale',
  'cycles',
  'recordings',
  'time',
  'input',
  'inputs',
  'targets',
  'drive',
  'response',
  'responses',
  'label',
  'classes',
  'driveColumn',
  'responseColumn',
  'timeColumn',
  'magnitude',
  'correction1',
  'correction2',
  'start',
  'rowsPerStep',
  'drift',
  'readingsPerSample',
  'runs',
  'backgroundColumns',
]

const props = defineProps<{ field: FieldModel }>()
const studies = useStudies()
/** A large file may arrive after another study has been opened. */
const studyId = studies.selected?.id ?? ''
const draft = computed(() => studies.draftOf(studyId))
const section = props.field.path.split('.')[0] as DataSection
const valueOf = (key: string) => valueAt(draft.value, `${section}.${key}`)
const isBackground = props.field.path === 'device.background'
const readsBackground = computed(
  () =>
    isBackground || (props.field.path === 'device.backgroundColumns' && valueOf('background') !== undefined),
)
const file = computed(() => textOf(valueOf(readsBackground.value ? 'background' : 'file')))
const isRemovable = isBackground || (section === 'task' && props.field.schema.safeParse(undefined).success)
/** Only a recording, or its input, can be a folder of files. */
const takesFolder = computed(() => !isBackground && fieldsOf(draft.value).has('device.responses'))
const settings = computed(
  () => importSettingsSchema.safeParse(valueAt(draft.value, `${section}.import`)).data ?? {},
)
const { value: preview } = useLatest('previewData', () =>
  file.value && props.field.type !== 'file' ? { file: file.value, settings: settings.value } : undefined,
)
const chosen = computed(() => {
  const list = [props.field.inForce ?? []].flat() as (string | number)[]
  const table = tableOf(preview.value)
  const known = { columns: table?.columns.map(({ name }) => name) ?? [], signals: signalNames(table) }
  return (
    (props.field.path === 'device.responses' && unlessRefused(() => expandPatterns(list, known, ''))) || list
  )
})
const columns = computed(() => {
  const names = (tableOf(preview.value)?.columns ?? [])
    .filter((column) => holdsNumbers(column) || (props.field.takesWords && holdsText(column)))
    .map(({ name }) => name)
  return [...new Set([...names, ...chosen.value])]
})
const options = computed(() => columns.value.map((value) => ({ value, label: String(value) })))

function change(value: unknown, dropped = FITTED_KEYS, columns: Record<string, unknown> = {}): void {
  const before = draft.value
  if (!before) return
  const bare = dropped.reduce(
    (at, key) => withValue(at, `${section}.${key}`, undefined),
    section === 'device' && dropped.includes('import') ? withoutFilledIn(before) : before,
  )
  // New responses must not be scored against the input that lay in their old file.
  const movesInput = props.field.path === 'device.file' && takesFolder.value && sharesTable(before)
  const paired = movesInput
    ? withValue(withValue(bare, 'task.file', value), 'task.import', valueAt(bare, 'device.import'))
    : bare
  studies.edit(studyId, withValues(paired, { ...columns, [props.field.path]: value }))
}

/** A study file that names no columns may take a time or an index for an input. One that the form makes names them. */
async function findColumns(file: string): Promise<Record<string, unknown>> {
  const { shape } = taskRegistry.named(valueAt(draft.value, 'task.kind')).schema
  if (section !== 'task' || !('targets' in shape || 'label' in shape)) return {}
  const found = await call('previewData', { file, settings: {} }).catch(() => undefined)
  if (!found?.inspection.table) return {}
  const choice = 'label' in shape && found.asLabels.choices.at(0)
  const { label, inputs } = choice
    ? suggestLabelling(found.asLabels, choice, found.recordings)
    : {
        label: undefined,
        inputs: 'targets' in shape ? signalNames(tableOf(found)).slice(0, limits.columns) : [],
      }
  return inputs.length > 0 ? { 'task.inputs': inputs, ...(label && { 'task.label': label }) } : {}
}

const classes = computed(() =>
  props.field.path === 'task.label'
    ? (valueAt(studies.check?.study, 'task.classes') as string[] | undefined)
    : undefined,
)

/** The `response` of a measured device is a column, but that of equations is not. */
const isExpression = (key: string) => fieldsOf(draft.value).get(`${section}.${key}`)?.type === 'expression'

/** A number suits one file's responses. A word, such as "each", suits any. */
const keysOfFile = () => [...OF_THE_FILE, ...(typeof valueOf('scale') === 'number' ? ['scale'] : [])]

async function take(importing: Promise<string>): Promise<void> {
  const imported = await importing
  const columns = await findColumns(imported)
  // A study that came without its file, or without those of its pattern, keeps its choices for it.
  if (isBackground || fileNameOf(file.value) === fileNameOf(imported) || file.value.includes('*'))
    change(imported)
  else change(imported, [...FITTED_KEYS, ...keysOfFile().filter((key) => !isExpression(key))], columns)
}

const chooseFolder = () => useFiles().chooseFolder(([archive]) => take(Promise.resolve(archive)))

const remove = () =>
  change(undefined, isBackground ? ['backgroundColumns'] : ['import', 'input', 'recordings'])
</script>

<template>
  <div v-if="field.type === 'file'" class="row" style="gap: 2px">
    <FileInput class="grow" :label="field.title" :file-name="file" @choose="take(copyIntoProject($event))" />
    <AppButton
      v-if="takesFolder"
      look="bare"
      :icon="FolderOpen"
      :label="`Choose a folder as ${field.title}`"
      @click="chooseFolder"
    />
    <AppButton
      v-if="file && !isBackground"
      look="bare"
      :icon="Eye"
      :label="`Preview ${field.title}`"
      @click="useImport().revise(section)"
    />
    <AppButton
      v-if="file && isRemovable"
      look="bare"
      :icon="X"
      :label="`Remove ${field.title}`"
      @click="remove"
    />
  </div>
  <span v-else-if="!studies.check" class="quiet">Reading the file…</span>
  <SelectBox
    v-else-if="field.type === 'column'"
    :label="field.title"
    :value="chosen[0]"
    :options="options"
    @pick="change($event)"
  />
  <ColumnList
    v-else
    class="wide"
    :label="field.title"
    :values="chosen"
    :columns="columns"
    @pick="change($event.length > 0 ? $event : undefined)"
  />
  <p v-if="classes">Classes: {{ classes.join(', ') }}</p>
</template>
