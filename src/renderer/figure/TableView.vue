<script setup lang="ts">
import { reactive } from 'vue'
import { formatCount } from '../../core/base'
import type { FigurePage } from '../../core/figures/document'
import { TABLE_PAGE_ROWS, type TableValue, type TableView } from '../../core/results/tables'
import AppButton from '../controls/AppButton.vue'
import { useLatest } from '../host/latest'
import { worded } from '../workbench/wording'

const props = defineProps<{ page: FigurePage; revision: unknown }>()
const view = reactive<TableView>({ page: 0 })
const { value: table, error } = useLatest('table', () => ({ figure: props.page, ...view }), {
  refresh: () => props.revision,
  pauseMs: () => 100,
})

const textOf = (cell: TableValue) =>
  typeof cell === 'number' && !Number.isInteger(cell) ? String(+cell.toPrecision(6)) : cell
const orderOf = (column: number) =>
  view.sortBy !== column ? 'none' : view.isDescending ? 'descending' : 'ascending'
const arrows = { none: '', ascending: ' ▲', descending: ' ▼' }

function sort(column: number): void {
  Object.assign(view, { sortBy: column, isDescending: orderOf(column) === 'ascending', page: 0 })
}
</script>

<template>
  <p v-if="!table" class="empty" role="status">{{ error ? worded(error) : 'Loading the table…' }}</p>
  <template v-else>
    <div class="rows boxed" tabindex="0">
      <table aria-label="The numbers behind the figure">
        <thead>
          <tr>
            <th v-for="(name, c) in table.columns" :key="c" :aria-sort="orderOf(c)">
              <button class="plain" @click="sort(c)">
                {{ name }}<span aria-hidden="true">{{ arrows[orderOf(c)] }}</span>
              </button>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, r) in table.rows" :key="r">
            <td v-for="(cell, c) in row" :key="c">{{ textOf(cell) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <div class="row" data-repeats>
      <span class="quiet grow"
        >Rows: {{ formatCount(table.total) }}, shown to six digits. Click a heading to sort.</span
      >
      <template v-if="table.total > TABLE_PAGE_ROWS">
        <AppButton :disabled="view.page === 0" @click="view.page--">Previous</AppButton>
        <span class="quiet">{{ view.page + 1 }} of {{ Math.ceil(table.total / TABLE_PAGE_ROWS) }}</span>
        <AppButton :disabled="(view.page + 1) * TABLE_PAGE_ROWS >= table.total" @click="view.page++"
          >Next</AppButton
        >
      </template>
    </div>
  </template>
</template>

<style scoped>
.rows {
  flex: 1 1 0;
  min-height: 200px;
  font-variant-numeric: tabular-nums;
  overflow: auto;
}
table {
  width: 100%;
  white-space: nowrap;
}
th {
  position: sticky;
  top: 0;
  background: var(--panel);
}
th,
td {
  padding: 4px 8px;
}
</style>
