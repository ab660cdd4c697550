<script setup lang="ts">
import { FileText, X } from '@lucide/vue'
import { computed } from 'vue'
import { filesOf } from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import AppButton from '../controls/AppButton.vue'
import { fileNameOf, useImport } from '../stores/import'

/** Of a loop: all its files, with the device's earlier ones. */
const props = defineProps<{ measurements?: StudyDraft }>()
const store = useImport()
const files = computed(() =>
  props.measurements ? filesOf(props.measurements) : [store.file, ...store.moreFiles],
)
const isOnlySweep = (file: string) => props.measurements?.file === file && !props.measurements.moreFiles
/** Without a model the files are only listed. */
const shown = defineModel<string>()
</script>

<template>
  <div v-if="files.length > 1" role="group" aria-label="Files" class="files">
    <div v-for="file in files" :key="file" class="row">
      <component
        :is="shown ? 'button' : 'div'"
        class="entry grow"
        :class="{ plain: shown }"
        :aria-current="file === shown"
        @click="shown &&= file"
      >
        <FileText /><span class="clipped">{{ fileNameOf(file) }}</span>
      </component>
      <AppButton
        v-if="!isOnlySweep(file)"
        look="bare"
        :icon="X"
        :label="`Leave out ${fileNameOf(file)}`"
        @click="store.leaveOut(file)"
      />
    </div>
  </div>
</template>

<style scoped>
.files {
  max-height: 150px;
  overflow-y: auto;
}
.row {
  gap: 2px;
}
</style>
