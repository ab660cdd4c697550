<script setup lang="ts">
import { useImport } from '../stores/import'
import FilePreview from './FilePreview.vue'

const store = useImport()
</script>

<template>
  <FilePreview :key="store.visits" />
</template>
