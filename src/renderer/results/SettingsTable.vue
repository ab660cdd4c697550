<script setup lang="ts">
import type { SettingRow } from '../../core/study/differences'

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
      <tr v-for="{ path, title, texts } in rows" :key="path">
        <th scope="row">{{ title }}</th>
        <td v-for="(text, c) in texts" :key="c">{{ text }}</td>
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
th,
td {
  padding: 4px 8px;
}
td {
  overflow-wrap: anywhere;
}
</style>
