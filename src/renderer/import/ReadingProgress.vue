<script setup lang="ts">
import { fileNameOf } from '../stores/import'
import { useProject } from '../stores/project'

const project = useProject()
</script>

<template>
  <div v-if="project.reading" class="row reading">
    <progress aria-label="Share of the file that is read" :value="project.reading.share" max="1" />
    <span class="quiet clipped"
      >Reading {{ fileNameOf(project.reading.file) }}: {{ Math.floor(100 * project.reading.share) }}%</span
    >
  </div>
</template>

<style scoped>
.reading {
  min-width: 0;
}
progress {
  flex: none;
  width: 160px;
}
</style>
