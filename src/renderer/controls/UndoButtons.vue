<script setup lang="ts">
import AppButton from './AppButton.vue'
import { perform } from '../workbench/commands'
import { Redo2, Undo2 } from '@lucide/vue'

defineProps<{ canUndo: boolean; canRedo: boolean }>()
</script>

<template>
  <AppButton
    look="bare"
    :icon="Undo2"
    label="Undo"
    data-repeats
    :disabled="!canUndo"
    @click="perform('undo')"
  />
  <AppButton
    look="bare"
    :icon="Redo2"
    label="Redo"
    data-repeats
    :disabled="!canRedo"
    @click="perform('redo')"
  />
</template>
