<script setup lang="ts">
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import type { Problem } from '../../core/base'

defineProps<{ problems: Problem[] }>()
const emit = defineEmits<{ remove: [path: string] }>()

/** The form has no field for these, so removing them is the only way to mend them here. */
const isRemovable = ({ path, message }: Problem) =>
  path === 'input.mask' || path.startsWith('figure') || message.startsWith('Unknown key')
</script>

<template>
  <div v-if="problems.length > 0" class="stack strays" data-testid="strays">
    <AppNote
      v-for="(problem, i) in problems"
      :key="i"
      tone="error"
      :messages="[[problem.path, problem.message].filter(Boolean).join(': ')]"
    >
      <template #actions
        ><AppButton v-if="isRemovable(problem)" @click="emit('remove', problem.path)"
          >Remove it</AppButton
        ></template
      >
    </AppNote>
  </div>
</template>

<style scoped>
.strays {
  flex: none;
  max-height: 35%;
  padding: 8px 16px;
  overflow-y: auto;
}
</style>
