<script setup lang="ts">
import { shallowRef } from 'vue'
import { pages } from './manual'

const page = shallowRef(pages[0])

function follow(event: MouseEvent): void {
  const href = (event.target as Element).closest('a')?.getAttribute('href')
  if (!href) return
  event.preventDefault()
  page.value = pages.find(({ file }) => href.startsWith(file)) ?? page.value
}
</script>

<template>
  <section :key="page.file" class="screen" @click="follow">
    <nav aria-label="Pages of the manual" class="row wrap">
      <a v-for="{ file, title } in pages" :key="file" :href="file" :aria-current="file === page.file">{{
        title
      }}</a>
    </nav>
    <!-- eslint-disable-next-line vue/no-v-html -- the project's own manual, with raw HTML turned off -->
    <article v-html="page.html()" />
  </section>
</template>

<style scoped>
nav {
  gap: 2px 16px;
  margin-bottom: 16px;
  padding-bottom: 10px;
  border-bottom: var(--rule);
}
[aria-current='true'] {
  color: inherit;
  font-weight: 600;
  text-decoration: none;
}
article {
  max-width: 820px;
}
article :deep(:is(p, table, pre)) {
  margin: 10px 0;
}
article :deep(h2) {
  margin-top: 22px;
  font-size: 17px;
}
article :deep(pre) {
  padding: 8px 12px;
  border-radius: 4px;
  background: var(--panel);
  overflow-x: auto;
}
</style>
