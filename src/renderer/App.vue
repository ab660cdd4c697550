<script setup lang="ts">
import DeviceScreen from './screens/DeviceScreen.vue'
import { NAlert, NConfigProvider } from 'naive-ui'
import { ref, watchEffect } from 'vue'
import GalleryScreen from './gallery/GalleryScreen.vue'
import ImportScreen from './import/ImportScreen.vue'
import PlaygroundScreen from './playground/PlaygroundScreen.vue'
import ManualScreen from './screens/ManualScreen.vue'
import QueueScreen from './screens/QueueScreen.vue'
import ReplicationScreen from './screens/ReplicationScreen.vue'
import StudyScreen from './screens/StudyScreen.vue'
import { useFiles } from './stores/files'
import { useNavigation } from './stores/navigation'
import { useNotices } from './stores/notices'
import { useProject } from './stores/project'
import AppSidebar from './workbench/AppSidebar.vue'
import { useTheme } from './workbench/theme'

const project = useProject()
const navigation = useNavigation()
const notices = useNotices()
const files = useFiles()
const theme = useTheme()
const isDragging = ref(false)
/** A drag reports itself several times a second, but not always its leaving. */
const DRAG_SILENCE_MS = 600
let dragEnd: number | undefined
const screens = {
  gallery: GalleryScreen,
  study: StudyScreen,
  import: ImportScreen,
  device: DeviceScreen,
  playground: PlaygroundScreen,
  replication: ReplicationScreen,
  queue: QueueScreen,
  manual: ManualScreen,
}

watchEffect(() => (document.title = [project.title, 'Hysteresis Lab'].filter(Boolean).join(' – ')))

function hover(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  isDragging.value = true
  window.clearTimeout(dragEnd)
  dragEnd = window.setTimeout(() => (isDragging.value = false), DRAG_SILENCE_MS)
}

async function drop(event: DragEvent): Promise<void> {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  isDragging.value = false
  await files.takeDropped(event.dataTransfer)
}
</script>

<template>
  <NConfigProvider v-bind="theme" class="window" @dragenter="hover" @dragover="hover" @drop="drop">
    <template v-if="project.session">
      <AppSidebar />
      <main>
        <component :is="screens[navigation.screen]" />
        <NAlert
          v-if="notices.notice"
          :key="notices.notice.text"
          :type="notices.notice.type"
          :show-icon="false"
          closable
          class="notice"
          data-testid="notice"
          @after-leave="notices.dismiss"
        >
          {{ notices.notice.text }}
        </NAlert>
      </main>
    </template>
    <p v-else class="empty" role="status">{{ notices.notice?.text ?? 'Starting…' }}</p>
    <div v-if="isDragging" class="drop">Drop a project, a study or a data file</div>
  </NConfigProvider>
</template>

<style scoped>
.window {
  display: flex;
  height: 100vh;
}
main {
  flex: 1;
  display: flex;
  flex-direction: column;
  min-width: 0;
}
.notice {
  flex: none;
  max-height: 30%;
  overflow-y: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
.drop {
  position: fixed;
  inset: 10px;
  z-index: 10;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 8px;
  background: var(--chosen);
  font-size: 18px;
  opacity: 0.94;
  pointer-events: none;
}
</style>
