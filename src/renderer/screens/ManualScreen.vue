<script setup lang="ts">
import { computed, nextTick, ref, shallowRef } from 'vue'
import { groups, pages, searchManual } from './manual'

const page = shallowRef(pages[0])
const query = ref('')
const found = computed(() => (query.value.trim() ? searchManual(query.value) : undefined))

async function follow(event: MouseEvent): Promise<void> {
  const href = (event.target as Element).closest('a')?.getAttribute('href')
  if (!href) return
  event.preventDefault()
  const [file, anchor] = href.split('#')
  page.value = pages.find((known) => known.file === file) ?? page.value
  query.value = ''
  await nextTick()
  document.getElementById(anchor)?.scrollIntoView()
}
</script>

<template>
  <div class="columns" @click="follow">
    <div class="stack contents">
      <input v-model="query" type="search" aria-label="Search the manual" placeholder="Search the manual" />
      <nav aria-label="Pages of the manual">
        <template v-for="group in groups" :key="group.heading">
          <p class="quiet group">{{ group.heading }}</p>
          <a
            v-for="{ file, title } in group.pages"
            :key="file"
            class="entry"
            :href="file"
            :aria-current="!found && file === page.file"
            >{{ title }}</a
          >
        </template>
      </nav>
    </div>
    <section v-if="found" class="screen stack" aria-label="Search results">
      <p class="quiet" role="status">Sections found: {{ found.length }}.</p>
      <div v-for="({ href, place, before, match, after }, i) in found" :key="i" class="found">
        <a :href="href">{{ place }}</a>
        <p>{{ before }}<mark>{{ match }}</mark>{{ after }}</p>
      </div>
    </section>
    <section v-else :key="page.file" class="screen" tabindex="0">
      <!-- eslint-disable-next-line vue/no-v-html -- the project's own manual, with raw HTML turned off -->
      <article v-html="page.html()" />
    </section>
  </div>
</template>

<style scoped>
.contents {
  flex: none;
  width: 200px;
  padding: 12px 8px;
  border-right: var(--rule);
  overflow-y: auto;
}
.group {
  margin: 12px 8px 2px;
  font-weight: 600;
}
a.entry {
  min-height: 28px;
  text-decoration: none;
}
a.entry:not([aria-current='true']) {
  color: inherit;
}
.found,
article {
  max-width: 780px;
  overflow-wrap: break-word;
}
.found a {
  font-weight: 600;
}
mark {
  background: var(--caution-ground);
  color: inherit;
  font-weight: 600;
}
article {
  font-size: 14px;
  line-height: 1.55;
}
article :deep(:is(p, table, pre)) {
  margin: 12px 0;
}
article :deep(img) {
  max-width: 100%;
  border: var(--rule);
  border-radius: var(--radius);
}
article :deep(table) {
  font-size: 13px;
}
article :deep(td code) {
  overflow-wrap: anywhere;
}
article :deep(h2) {
  margin-top: 24px;
  font-size: 16px;
  scroll-margin: 16px;
}
article :deep(pre) {
  padding: 8px 12px;
  border-radius: var(--radius);
  background: var(--panel);
  overflow-x: auto;
}
</style>
