<script setup lang="ts">
import type { SettingRow } from '../../core/study/differences'
import { settingText } from './run-text'

defineProps<{ label: string; columns: string[]; rows: SettingRow[] }>()
</script>

<template>
  <table :aria-label="label">
    <thead>
      <tr>
        <th>Setting</th>
        <th v-for="(column, c) in columns" :key="c">{{ column }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ path, title, values } in rows" :key="path">
        <th scope="row">{{ title }}</th>
        <td v-for="(value, c) in values" :key="c">{{ settingText(value) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
}
tbody th {
  font-weight: normal;
  white-space: nowrap;
}
td {
  overflow-wrap: anywhere;
}
</style>
