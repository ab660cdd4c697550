<script setup lang="ts">
import { computed } from 'vue'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { useStudies } from '../stores/studies'
import { useStudyActions } from '../stores/study-actions'
import { type ListedStudy, statusOf, tellApart } from './study-states'

const props = defineProps<{ studies: (ListedStudy & { id: string })[] }>()
const [project, store, actions, navigation] = [useProject(), useStudies(), useStudyActions(), useNavigation()]
const names = computed(() => tellApart(props.studies.map(({ draft }) => draft)))
const statuses = computed(() =>
  props.studies.map((study) =>
    statusOf(study, project.view?.runs.filter(({ studyId }) => studyId === study.id) ?? [], project),
  ),
)
</script>

<template>
  <button
    v-for="({ id }, s) in studies"
    :key="id"
    class="plain entry"
    :title="names[s].name"
    :aria-current="navigation.screen === 'study' && id === store.selected?.id"
    @click="actions.open(id)"
  >
    <component :is="statuses[s].icon" :style="{ color: `var(--${statuses[s].tone})` }" />
    <span class="grow">
      <span class="name">{{ names[s].name }}</span>
      <span v-if="names[s].difference" class="quiet clipped">{{ names[s].difference }}</span>
      <span class="quiet clipped">{{ statuses[s].text }}</span>
    </span>
  </button>
</template>

<style scoped>
.entry {
  align-items: flex-start;
}
.lucide {
  margin-top: 1px;
}
.grow > * {
  display: block;
}
</style>
