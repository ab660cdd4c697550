<script setup lang="ts">
import { Copy, Download, FileText } from '@lucide/vue'
import { computed, ref } from 'vue'
import { type FigurePage, runIdsOn } from '../../core/figures/document'
import { type MethodsFormat, methodsFormats } from '../../core/results/methods/formats'
import AppButton from '../controls/AppButton.vue'
import SwitchBar from '../controls/SwitchBar.vue'
import { useLatest } from '../host/latest'
import { useFiles } from '../stores/files'
import { useNotices } from '../stores/notices'
import { useProject } from '../stores/project'
import { worded } from '../workbench/wording'

const props = defineProps<{ page: FigurePage; title?: string }>()
const [project, files, notices] = [useProject(), useFiles(), useNotices()]
const format = ref<MethodsFormat>('txt')
const {
  value: methods,
  error,
  isBusy,
} = useLatest('methods', () => ({ figure: props.page }), {
  refresh: () => runIdsOn(props.page).map((runId) => project.runOf(runId)?.state),
})
const written = computed(() => (methods.value ? methodsFormats[format.value](methods.value) : ''))

async function copy(): Promise<void> {
  await navigator.clipboard.writeText(written.value)
  notices.succeed('The text is on the clipboard.')
}
</script>

<template>
  <p v-if="!methods" class="empty" role="status" :aria-busy="isBusy">
    {{ error ? worded(error) : 'Writing the methods…' }}
  </p>
  <template v-else>
    <div class="row wrap">
      <SwitchBar
        v-model="format"
        label="Form of the methods"
        :choices="{ txt: 'Text', tex: 'LaTeX', bib: 'BibTeX' }"
      />
      <span class="grow" />
      <AppButton :icon="Copy" label="Copy the text" @click="copy" />
      <AppButton :icon="Download" @click="files.save('exportMethods', { figure: page, title, format })"
        >Save text</AppButton
      >
      <AppButton :icon="FileText" @click="files.save('exportFigureReport', { figure: page, title })"
        >Export report</AppButton
      >
    </div>
    <article class="stack boxed" tabindex="0" aria-label="Methods" :aria-busy="isBusy">
      <template v-if="format === 'txt'">
        <p v-for="paragraph in methods.paragraphs" :key="paragraph">{{ paragraph }}</p>
        <h2>References</h2>
        <p v-for="reference in methods.references" :key="reference" class="quiet">{{ reference }}</p>
      </template>
      <pre v-else>{{ written }}</pre>
    </article>
    <p class="quiet">
      Written from the settings that were run. Read it before you use it, and add what only you know.
    </p>
  </template>
</template>

<style scoped>
article {
  flex: 1 1 0;
  min-height: 200px;
  padding: 16px 20px;
  line-height: 1.6;
  overflow-y: auto;
  overflow-wrap: break-word;
}
article > * {
  max-width: 720px;
}
pre {
  margin: 0;
  white-space: pre-wrap;
}
h2 {
  margin-top: 8px;
}
</style>
