<script setup lang="ts">
import AppButton from './AppButton.vue'
import { FileText } from '@lucide/vue'
import { useTemplateRef } from 'vue'

defineProps<{ label: string; fileName: string }>()
const emit = defineEmits<{ choose: [file: File] }>()
const input = useTemplateRef<HTMLInputElement>('input')

function choose(): void {
  const file = input.value?.files?.[0]
  if (file) emit('choose', file)
  // Otherwise choosing the same file again, after mending it, would raise no event.
  if (input.value) input.value.value = ''
}
</script>

<template>
  <div class="file">
    <input ref="input" type="file" hidden :aria-label="label" @change="choose" />
    <AppButton :icon="FileText" :title="fileName" @click="input?.click()">
      <span class="clipped">{{ fileName.split('/').at(-1) || 'Choose a file…' }}</span>
    </AppButton>
  </div>
</template>

<style scoped>
.file {
  min-width: 0;
}
.file .button {
  justify-content: flex-start;
  width: 100%;
  font-weight: normal;
}
</style>
