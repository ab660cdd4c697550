<script setup lang="ts">
import { FileText, X } from '@lucide/vue'
import AppButton from '../controls/AppButton.vue'
import { fileNameOf, useImport } from '../stores/import'

const store = useImport()
/** Without a model the files are only listed. */
const shown = defineModel<string>()
</script>

<template>
  <div v-if="store.moreFiles.length > 0" role="group" aria-label="Files" class="files">
    <div v-for="file in [store.file, ...store.moreFiles]" :key="file" class="row">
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
