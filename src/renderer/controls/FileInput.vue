<script setup lang="ts">
import { NButton } from 'naive-ui'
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
    <NButton size="small" block :title="fileName" @click="input?.click()">
      <span class="clipped">{{ fileName.split('/').at(-1) || 'Choose a file…' }}</span>
    </NButton>
  </div>
</template>

<style scoped>
.file {
  min-width: 0;
}
</style>
