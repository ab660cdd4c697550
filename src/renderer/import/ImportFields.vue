<script setup lang="ts">
import { computed } from 'vue'
import { withValue } from '../../core/base'
import { decimals, encodings, gapTreatments, separators } from '../../core/data/import-settings'
import type { DataPreview } from '../../core/measurements/preview-file'
import { importLabels } from '../../core/study/labels'
import CheckBox from '../controls/CheckBox.vue'
import ParsedInput from '../controls/ParsedInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import { parseNumbers, parseWholeNumber, textOf } from '../form/number-text'
import { tableOf, useImport } from '../stores/import'

type ImportKey = keyof typeof importLabels

const props = defineProps<{ preview?: DataPreview; issues?: { path: PropertyKey[]; message: string }[] }>()
const store = useImport()
const table = computed(() => tableOf(props.preview))
const set = (key: string, value: unknown) => (store.settings = withValue(store.settings, key, value))
const problemOf = (key: string) => props.issues?.find(({ path }) => path[0] === key)?.message
const parseMarkers = (text: string) =>
  text.trim() === 'none' ? [] : text.trim() ? parseNumbers(text) : undefined

const selects = computed(() => {
  const {
    tables = [],
    table: chosen,
    encoding,
    separator,
    decimal,
    format = 'text',
  } = props.preview?.inspection ?? {}
  const guessed = (key: string, guess: unknown) => ({
    value: undefined,
    label: guess && !(key in store.settings) ? `${textOf(guess)} (auto)` : 'Auto',
  })
  const among = (key: ImportKey, guess: unknown, choices: readonly string[]) => ({
    key,
    options: [guessed(key, guess), ...choices.map((value) => ({ value, label: value }))],
  })
  // The tables within a folder's files are not listed, and its files are refused until one is chosen.
  const isFolder = tables.length > 0 ? tables[0].files : store.file.endsWith('.zip')
  const tableOptions = isFolder
    ? Array.from({ length: 10 }, (_, i) => ({ value: i + 1, label: `${i + 1} of each file` }))
    : tables.map(({ name, rows, firstLine }, i) => ({
        value: i + 1,
        label: `${i + 1}: ${name ?? `line ${firstLine}`}, ${rows} rows`,
      }))
  const ofText = [
    among('encoding', encoding, encodings),
    among('separator', separator, separators),
    among('decimal', decimal, decimals),
  ]
  return [
    {
      key: 'table',
      options: [
        chosen === null
          ? { value: undefined, label: props.preview?.canTakeAll ? 'All' : 'Choose…' }
          : guessed('table', !isFolder && chosen),
        ...tableOptions,
      ],
    },
    ...(format === 'text' ? ofText : []),
  ] as { key: ImportKey; options: { value: unknown; label: string }[] }[]
})
const hasHeader = computed(() =>
  ['text', 'xlsx', 'xls', 'ods'].includes(props.preview?.inspection.format ?? 'text'),
)
const inputs = computed(
  (): { key: ImportKey; guess: unknown; parse(text: string): unknown; help?: string }[] => [
    ...(hasHeader.value
      ? [
          {
            key: 'headerLine' as const,
            guess: table.value?.headerLine,
            parse: parseWholeNumber,
            help: '0 for none.',
          },
        ]
      : []),
    { key: 'firstLine', guess: table.value?.firstLine, parse: parseWholeNumber },
    { key: 'lastLine', guess: table.value?.lastLine, parse: parseWholeNumber },
    {
      key: 'missing',
      guess: [...new Set(table.value?.columns.flatMap(({ markers }) => markers))],
      parse: parseMarkers,
      help: 'Numbers that stand for no reading, or "none".',
    },
  ],
)
const gapOptions = [
  { value: undefined as unknown, label: 'Refuse' },
  ...gapTreatments.map((value) => ({ value, label: value === 'trim' ? 'Trim' : 'Interpolate' })),
]
</script>

<template>
  <div v-for="{ key, options } in selects" :key="key" class="setting">
    {{ importLabels[key] }}
    <SelectBox
      :label="importLabels[key]"
      :value="store.settings[key]"
      :options="options"
      @pick="set(key, $event)"
    />
  </div>
  <div v-for="{ key, guess, parse, help } in inputs" :key="key" class="setting">
    {{ importLabels[key] }}
    <ParsedInput
      :label="importLabels[key]"
      :value="store.settings[key]"
      :parse="parse"
      :fallback="guess ?? undefined"
      :is-invalid="Boolean(problemOf(key))"
      @edit="set(key, $event)"
    />
    <p v-if="problemOf(key)" class="problem" role="alert">{{ problemOf(key) }}</p>
    <p v-else-if="help" class="quiet">{{ help }}</p>
  </div>
  <div class="setting">
    Gaps
    <SelectBox label="Gaps" :value="store.settings.gaps" :options="gapOptions" @pick="set('gaps', $event)" />
    <p class="quiet">
      In a column that you use. Interpolate bridges each with a line, and Trim keeps the longest unbroken
      stretch.
    </p>
  </div>
  <div>
    <CheckBox :is-checked="store.settings.transpose === true" @toggle="set('transpose', $event || undefined)"
      >Transpose</CheckBox
    >
    <p class="quiet">For a file with a row for each channel.</p>
  </div>
</template>
