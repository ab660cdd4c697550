<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

defineProps<{ title: string; isWide?: boolean }>()
const emit = defineEmits<{ close: [] }>()
const dialog = useTemplateRef<HTMLDialogElement>('dialog')
onMounted(() => dialog.value?.showModal())
</script>

<template>
  <dialog ref="dialog" class="boxed" :class="{ wide: isWide }" :aria-label="title" @close="emit('close')">
    <div class="stack">
      <h2>{{ title }}</h2>
      <slot />
      <div class="row"><span class="grow" /><slot name="actions" /></div>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: 460px;
  padding: 20px;
  background: var(--page);
  color: inherit;
  box-shadow: var(--shadow);
}
.wide {
  width: 640px;
}
dialog::backdrop {
  background: #00000066;
}
.stack {
  gap: 12px;
}
h2 {
  font-size: 16px;
}
</style>
