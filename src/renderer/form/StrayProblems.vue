<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui'
import type { Problem } from '../../core/base'

defineProps<{ problems: Problem[] }>()
const emit = defineEmits<{ remove: [path: string] }>()

/** The form has no field for these, so removing them is the only way to mend them here. */
const isRemovable = ({ path, message }: Problem) => path === 'input.mask' || message.startsWith('Unknown key')
</script>

<template>
  <NAlert v-if="problems.length > 0" type="error" :show-icon="false" class="strays" data-testid="strays">
    <div v-for="(problem, i) in problems" :key="i">
      <strong v-if="problem.path">{{ problem.path }}: </strong>{{ problem.message }}
      <NButton v-if="isRemovable(problem)" size="tiny" @click="emit('remove', problem.path)"
        >Remove it</NButton
      >
    </div>
  </NAlert>
</template>

<style scoped>
.strays {
  flex: none;
  max-height: 35%;
  margin: 0 14px 8px;
  overflow-y: auto;
  overflow-wrap: anywhere;
}
</style>
