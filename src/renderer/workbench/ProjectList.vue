<script setup lang="ts">
import { ChartNoAxesCombined, Cpu, Plus, Undo2 } from '@lucide/vue'
import { computed, useTemplateRef, watch } from 'vue'
import AppButton from '../controls/AppButton.vue'
import { nameOf } from '../form/form-model'
import { useDevices } from '../stores/devices'
import { useFigures } from '../stores/figures'
import { useNavigation } from '../stores/navigation'
import { useStudies } from '../stores/studies'
import { useStudyActions } from '../stores/study-actions'
import { perform } from './commands'
import StudyEntries from './StudyEntries.vue'

const [devices, studies, figures] = [useDevices(), useStudies(), useFigures()]
const [actions, navigation] = [useStudyActions(), useNavigation()]
const list = useTemplateRef<HTMLElement>('list')
const groups = computed(() =>
  devices.list.map((device) => {
    const own = studies.list.filter(({ deviceId }) => deviceId === device.id)
    const outdated = own.filter((study) => devices.predates(study.draft, study))
    return { device, outdated, present: own.filter((study) => !outdated.includes(study)) }
  }),
)
const others = computed(() => studies.list.filter(({ deviceId }) => !devices.find(deviceId)))
const shownId = computed(() => {
  const ids = {
    study: studies.selected?.id,
    figure: figures.selected?.id,
    device: Object.values(navigation.device)[0],
  }
  return ids[navigation.screen as keyof typeof ids]
})
const deleted = computed(() => [
  ...devices.deleted.map((device) => ({ ...device, restore: () => devices.setDeleted(device, false) })),
  ...studies.deleted.map(({ id, draft }) => ({
    id,
    name: nameOf(draft),
    restore: () => actions.restore(id),
  })),
  ...figures.deleted.map((figure) => ({ ...figure, restore: () => figures.setDeleted(figure, false) })),
])

watch(
  [shownId, list, () => studies.list.map(({ draft }) => nameOf(draft)).join()],
  () => list.value?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
)
</script>

<template>
  <div ref="list" class="lists">
    <div class="list">
      <div class="row heading">
        <span class="overline grow">Devices</span>
        <AppButton look="bare" :icon="Plus" label="New device" @click="devices.probeToExport = {}" />
      </div>
      <nav aria-label="Devices">
        <template v-for="{ device, present, outdated } in groups" :key="device.id">
          <button
            class="plain entry"
            :title="device.name"
            :aria-current="device.id === shownId"
            @click="navigation.showDevice(device.id)"
          >
            <Cpu /><strong class="name grow">{{ device.name }}</strong>
          </button>
          <div class="members" role="group" :aria-label="`Studies of ${device.name}`">
            <StudyEntries :studies="present" />
            <details v-if="outdated.length > 0" :open="outdated.some(({ id }) => id === shownId)">
              <summary class="quiet">Outdated ({{ outdated.length }})</summary>
              <StudyEntries :studies="outdated" />
            </details>
          </div>
        </template>
      </nav>
      <div class="row heading">
        <span class="overline grow">Studies</span>
        <AppButton look="bare" :icon="Plus" label="New study" @click="perform('newStudy')" />
      </div>
      <nav aria-label="Studies"><StudyEntries :studies="others" /></nav>
    </div>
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
.list .heading {
  padding: 8px 0 0 8px;
}
.members {
  margin-left: 15px;
  border-left: var(--rule);
}
.members summary {
  margin: 0;
}
summary {
  margin-top: 8px;
  padding: 4px 8px;
}
</style>
