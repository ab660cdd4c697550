<script setup lang="ts">
import { scaleLinear } from 'd3-scale'
import { formatCount, formatNumber } from '../../core/base'
import { columnKinds, holdsNumbers } from '../../core/data/column-kinds'
import type { ColumnInspection, TableInspection } from '../../core/data/inspect'
import type { Outlines } from '../../core/data/outlines'
import { linesInWords, spanInWords } from '../../core/data/wording'

const props = defineProps<{ table: TableInspection; outlines: Outlines }>()

function sparkline({ min, max }: ColumnInspection, outline: Outlines[number]): string {
  const { files, rows, firstLine, lastLine } = props.table
  const x = scaleLinear(files ? [1, rows] : [firstLine, lastLine], [1, 199])
  const y = scaleLinear([min ?? 0, max ?? 1], [23, 1])
  return outline
    .map((point, i) =>
      point ? `${outline[i - 1] ? 'L' : 'M'}${x(point[0]).toFixed(1)} ${y(point[1]).toFixed(1)}h0` : '',
    )
    .join('')
}
</script>

<template>
  <p>
    <strong>{{ formatCount(table.rows) }} rows</strong>
    {{ table.files ? 'in all' : `on ${spanInWords(table.firstLine, table.lastLine)}` }}
    <template v-if="table.columns.length > outlines.length"
      >(the first {{ outlines.length }} of {{ table.columns.length }} columns are shown)</template
    >
  </p>
  <div class="rows boxed" tabindex="0">
    <table aria-label="Columns">
      <thead>
        <tr>
          <th>Column</th>
          <th>First</th>
          <th>Range</th>
          <th>Along the file</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(column, c) in table.columns.slice(0, outlines.length)" :key="c">
          <th scope="row">
            {{ column.name }}
            <span v-if="column.unit && !column.name.includes(column.unit)" class="quiet">{{
              column.unit
            }}</span>
            <div v-if="column.gapLines.length > 0" class="caution">
              Gaps on {{ linesInWords(column.gapLines.slice(0, 8), column.missing) }}
            </div>
          </th>
          <template v-if="holdsNumbers(column)">
            <td>{{ formatNumber(column.first ?? NaN) }}</td>
            <td>{{ formatNumber(column.min ?? NaN) }} to {{ formatNumber(column.max ?? NaN) }}</td>
            <td>
              <svg viewBox="0 0 200 24" aria-hidden="true"><path :d="sparkline(column, outlines[c])" /></svg>
            </td>
          </template>
          <td v-else colspan="3" class="quiet">
            {{ columnKinds[column.kind].label }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.caution {
  color: var(--caution);
  font-size: 12px;
}
.rows {
  max-height: 28vh;
  overflow: auto;
}
table {
  width: 100%;
}
th,
td {
  padding: 2px 8px;
  vertical-align: middle;
}
td {
  white-space: nowrap;
}
tbody th {
  font-weight: normal;
  min-width: 130px;
  overflow-wrap: anywhere;
}
svg {
  display: block;
  width: clamp(96px, 9vw, 200px);
  fill: none;
  stroke: var(--accent);
  stroke-linecap: round;
}
</style>
