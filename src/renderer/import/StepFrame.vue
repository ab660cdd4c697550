<script setup lang="ts">
import { ArrowLeft } from '@lucide/vue'
import AppButton from '../controls/AppButton.vue'
import { useImport } from '../stores/import'
import ReadingProgress from './ReadingProgress.vue'

const store = useImport()
</script>

<template>
  <!-- The buttons have a row of their own, so that they cover nothing. -->
  <div class="pane step">
    <div class="columns">
      <section v-if="$slots.settings" aria-label="Settings" class="form">
        <div class="stack body"><slot name="settings" /></div>
      </section>
      <section aria-label="Preview" class="pane">
        <div class="stack body" tabindex="0"><slot /></div>
      </section>
    </div>
    <footer class="row">
      <AppButton @click="store.cancel">Cancel</AppButton>
      <ReadingProgress />
      <span class="grow" />
      <slot name="status" />
      <AppButton :icon="ArrowLeft" :disabled="store.step === 'read'" @click="store.move(-1)">Back</AppButton>
      <slot name="next" />
    </footer>
  </div>
</template>

<style scoped>
.step {
  min-height: 0;
}
footer {
  flex: none;
  padding: 12px 16px;
  border-top: var(--rule);
}
</style>
