<script setup lang="ts">
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import { Download } from '@lucide/vue'
import type { StudyDraft } from '../../core/study/schema'
import { useFiles } from '../stores/files'

defineProps<{ draft: StudyDraft }>()
const files = useFiles()
</script>

<template>
  <AppNote tone="warning">
    <p>
      <slot /> To settle them, measure this drive, which stays within the measured range, and add the file.
    </p>
    <template #actions
      ><AppButton :icon="Download" @click="files.save('exportMinorLoops', { draft })"
        >Minor-loop drive</AppButton
      ></template
    >
  </AppNote>
</template>
