<script setup lang="ts">
import { ChartNoAxesCombined, Plus, Undo2 } from '@lucide/vue'
import { computed, useTemplateRef, watch } from 'vue'
import AppButton from '../controls/AppButton.vue'
import { nameOf } from '../form/form-model'
import { useFigures } from '../stores/figures'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'
import { useStudyActions } from '../stores/study-actions'
import { perform } from './commands'
import { statusOf, tellApart } from './study-states'

const [project, studies, figures] = [useProject(), useStudies(), useFigures()]
const [actions, navigation] = [useStudyActions(), useNavigation()]
const list = useTemplateRef<HTMLElement>('list')
const names = computed(() => tellApart(studies.list.map(({ draft }) => draft)))
const statuses = computed(() =>
  studies.list.map((study) =>
    statusOf(study, project.view?.runs.filter(({ studyId }) => studyId === study.id) ?? [], project.progress),
  ),
)
const shownId = computed(() =>
  navigation.screen === 'study'
    ? studies.selected?.id
    : navigation.screen === 'figure' && figures.selected?.id,
)
const deleted = computed(() => [
  ...studies.deleted.map(({ id, draft }) => ({
    id,
    name: nameOf(draft),
    restore: () => actions.restore(id),
  })),
  ...figures.deleted.map((figure) => ({ ...figure, restore: () => figures.setDeleted(figure, false) })),
])

watch(
  [shownId, list, () => JSON.stringify(names.value)],
  () => list.value?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
)
</script>

<template>
  <div ref="list" class="lists">
    <div class="row heading">
      <span class="overline grow">Studies</span>
      <AppButton look="bare" :icon="Plus" label="New study" @click="perform('newStudy')" />
    </div>
    <nav aria-label="Studies" class="list">
      <button
        v-for="({ id }, s) in studies.list"
        :key="id"
        class="plain entry study"
        :title="names[s].name"
        :aria-current="id === shownId"
        @click="actions.open(id)"
      >
        <component :is="statuses[s].icon" :style="{ color: `var(--${statuses[s].tone})` }" />
        <span class="grow">
          <span class="name">{{ names[s].name }}</span>
          <span v-if="names[s].difference" class="quiet clipped">{{ names[s].difference }}</span>
          <span class="quiet clipped">{{ statuses[s].text }}</span>
        </span>
      </button>
    </nav>
    <div class="row heading">
      <span class="overline grow">Figures</span>
      <AppButton look="bare" :icon="Plus" label="New figure" @click="perform('newFigure')" />
    </div>
    <nav aria-label="Figures" class="list short">
      <button
        v-for="{ id, name } in figures.list"
        :key="id"
        class="plain entry"
        :title="name"
        :aria-current="id === shownId"
        @click="figures.open(id)"
      >
        <ChartNoAxesCombined /><span class="name grow">{{ name || 'Untitled figure' }}</span>
      </button>
    </nav>
    <details v-if="deleted.length > 0" class="list short">
      <summary class="quiet">Deleted ({{ deleted.length }})</summary>
      <button
        v-for="{ id, name, restore } in deleted"
        :key="id"
        class="plain entry"
        :aria-label="`Bring back ${name}`"
        :title="`Bring back ${name}`"
        @click="restore"
      >
        <Undo2 /><span class="name grow">{{ name }}</span>
      </button>
    </details>
  </div>
</template>

<style scoped>
.lists {
  flex: 1 1 0;
  display: flex;
  flex-direction: column;
  min-height: 0;
  padding-bottom: 8px;
}
.list {
  padding: 0 8px;
  overflow-y: auto;
}
/* The studies give way, so that the figures stay in sight. */
.short {
  flex: none;
  max-height: 25%;
}
.heading {
  padding: 8px 8px 0 16px;
}
.study {
  align-items: flex-start;
}
.study .lucide {
  margin-top: 1px;
}
.entry .grow,
.entry .grow > * {
  display: block;
}
/* A word that is longer than the line ends in an ellipsis, and is never broken. */
.name {
  line-height: 1.35;
  overflow: hidden;
  text-overflow: ellipsis;
}
summary {
  margin-top: 8px;
  padding: 4px 8px;
}
</style>
