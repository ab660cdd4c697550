<script setup lang="ts">
import { FolderOpen } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../controls/AppButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import { useFiles } from '../stores/files'
import { fileNameOf, useImport } from '../stores/import'

/** One of the files that came with a recording, or another that is chosen here. `without` names the choice of none. */
const props = defineProps<{ label: string; without: string }>()
const file = defineModel<string>()
const store = useImport()
const options = computed(() => [
  { value: undefined, label: props.without },
  ...store.moreFiles.map((value) => ({ value, label: fileNameOf(value) })),
])
</script>

<template>
  <div class="setting">
    {{ label }}
    <div class="row wide">
      <SelectBox class="grow" :label="label" :value="file" :options="options" @pick="file = $event" />
      <AppButton
        look="bare"
        :icon="FolderOpen"
        :label="`Choose the ${label.toLowerCase()}`"
        @click="useFiles().addFiles((added) => (file = added))"
      />
    </div>
  </div>
</template>

<style scoped>
select {
  min-width: 0;
}
</style>
