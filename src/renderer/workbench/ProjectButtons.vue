<script setup lang="ts">
import { NButton } from 'naive-ui'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'

defineProps<{ isProminent?: boolean }>()
const project = useProject()
const studies = useStudies()

async function choose(method: 'newProject' | 'openProject'): Promise<void> {
  await studies.flush()
  await project.choose(method)
}
</script>

<template>
  <NButton
    :type="isProminent ? 'primary' : 'default'"
    :size="isProminent ? 'large' : 'small'"
    @click="choose('newProject')"
    >New project…</NButton
  >
  <NButton :size="isProminent ? 'large' : 'small'" @click="choose('openProject')">Open project…</NButton>
</template>
