<script setup lang="ts">
import { NButton, NModal } from 'naive-ui'
import { ref } from 'vue'
import type { TaskAnswer } from '../../core/results/device-page'
import { useFiles } from '../stores/files'

const props = defineProps<{ task: string; drive: NonNullable<TaskAnswer['drive']>; verdict?: string }>()
const files = useFiles()
const isOpen = ref(false)

async function exportDrive(): Promise<void> {
  isOpen.value = false
  await files.save('exportDrive', { draft: props.drive.draft })
}
</script>

<template>
  <NButton size="small" :aria-label="`Use this drive for ${task}`" @click="isOpen = true"
    >Use this drive</NButton
  >
  <NModal
    v-model:show="isOpen"
    preset="card"
    :title="`The drive for ${task}`"
    :aria-label="`The drive for ${task}`"
    :closable="false"
    style="width: 480px"
  >
    <div class="stack">
      <p v-if="verdict" class="problem">{{ verdict }}</p>
      <p>It has {{ drive.settings }}.</p>
      <p>
        <strong>It spans {{ drive.range }}.</strong> Make sure that your sample can take that.
      </p>
      <div class="row">
        <span class="grow" />
        <NButton @click="isOpen = false">Cancel</NButton>
        <NButton type="primary" @click="exportDrive">Export this drive</NButton>
      </div>
    </div>
  </NModal>
</template>
