<script setup lang="ts">
import { useImport } from '../stores/import'
import ImportSteps from './ImportSteps.vue'

const store = useImport()
</script>

<template>
  <ImportSteps v-if="store.file" :key="store.visits" />
  <p v-else class="screen empty">Drop a data file on this window, or press Import.</p>
</template>
