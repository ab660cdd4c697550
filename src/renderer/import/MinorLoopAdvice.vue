<script setup lang="ts">
import { NButton } from 'naive-ui'
import type { StudyDraft } from '../../core/study/schema'
import { useFiles } from '../stores/files'

defineProps<{ draft: StudyDraft }>()
const files = useFiles()
</script>

<template>
  <div class="row">
    <p class="caution grow">
      <slot /> To settle them, measure this drive, which stays within the measured range, and add the file.
    </p>
    <NButton size="small" @click="files.save('exportMinorLoops', { draft })">Export minor-loop drive</NButton>
  </div>
</template>
